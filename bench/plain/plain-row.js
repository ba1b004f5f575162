// Declines every line, so that each is cut into its cells.
export class PlainRowReader {
  read() {
    return false;
  }
}
