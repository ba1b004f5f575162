import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.StringJoiner;
import mondrian.olap.*;

/**
 * Answers each line of MDX on standard input with an empty cache: a line per row, of its members
 * and its cells between tabs, and then "ms" and the time that it took.
 */
public class MdxRunner {
  public static void main(String[] args) throws Exception {
    org.apache.log4j.LogManager.getLoggerRepository().setThreshold("OFF");
    Util.PropertyList settings = new Util.PropertyList();
    settings.put("Provider", "mondrian");
    settings.put("JdbcDrivers", "org.mariadb.jdbc.Driver");
    settings.put("Jdbc", args[0]);
    settings.put("Catalog", Path.of(args[1]).toUri().toString());
    Connection connection = DriverManager.getConnection(settings, null);

    BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
    for (String mdx; (mdx = input.readLine()) != null; ) {
      Query query = connection.parseQuery(mdx);
      CacheControl cache = connection.getCacheControl(null);
      cache.flush(cache.createMeasuresRegion(query.getCube()));
      long start = System.nanoTime();
      Result result = connection.execute(query);
      long nanos = System.nanoTime() - start;
      print(result);
      System.out.println("ms\t" + nanos / 1e6);
    }
    System.exit(0);
  }

  static void print(Result result) {
    Axis[] axes = result.getAxes();
    int rows = axes.length > 1 ? axes[1].getPositions().size() : 1;
    for (int row = 0; row < rows; row++) {
      StringJoiner line = new StringJoiner("\t");
      if (axes.length > 1) {
        for (Member member : axes[1].getPositions().get(row)) line.add(path(member));
      }
      for (int column = 0; column < axes[0].getPositions().size(); column++) {
        Cell cell = result.getCell(axes.length > 1 ? new int[] {column, row} : new int[] {column});
        line.add(cell.isNull() ? "#null" : cell.getValue().toString());
      }
      System.out.println(line);
    }
  }

  static String path(Member member) {
    Member parent = member.getParentMember();
    return parent == null || parent.isAll() ? member.getName() : path(parent) + "\t" + member.getName();
  }
}
