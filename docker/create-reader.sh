#!/bin/bash
# Runs once, when the volume is new: the read-only account for BI tools.
password=${F1_READER_PASSWORD//\\/\\\\}
password=${password//\'/\'\'}
MYSQL_PWD=$MYSQL_ROOT_PASSWORD mysql --user=root <<SQL
CREATE USER 'f1_reader'@'%' IDENTIFIED BY '$password';
GRANT SELECT, SHOW VIEW ON f1_warehouse.* TO 'f1_reader'@'%';
SQL
