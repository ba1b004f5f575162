# MySQL for the warehouse. docs/warehouse.md explains the accounts.
services:
  mysql:
    image: mysql:8.4
    command: --character-set-server=utf8mb4 --collation-server=utf8mb4_unicode_ci
    environment:
      MYSQL_ROOT_PASSWORD: ${F1_ROOT_PASSWORD:-root}
      MYSQL_DATABASE: f1_warehouse
      MYSQL_USER: f1
      MYSQL_PASSWORD: ${F1_PASSWORD:-f1}
      F1_READER_PASSWORD: ${F1_READER_PASSWORD:-f1_reader}
    ports:
      - '127.0.0.1:${F1_MYSQL_PORT:-3306}:3306'
    volumes:
      - mysql-data:/var/lib/mysql
      - ./docker/create-reader.sh:/docker-entrypoint-initdb.d/create-reader.sh:ro
    healthcheck:
      # Over TCP: the server that runs the first-start scripts listens on a socket only.
      test: ['CMD', 'mysqladmin', 'ping', '--host=127.0.0.1', '--silent']
      interval: 2s
      timeout: 5s
      retries: 60

  # Untested. One node, to try the dialect: docker compose --profile tidb up tidb. See docs/scale.md.
  tidb:
    profiles: [tidb]
    image: pingcap/tidb:v8.5.0
    command: ['--store=unistore', '--path=/data']
    ports:
      - '127.0.0.1:${F1_TIDB_PORT:-4400}:4000'
    volumes:
      - tidb-data:/data

volumes:
  mysql-data:
  tidb-data:
