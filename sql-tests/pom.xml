<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.h2prob</groupId>
    <artifactId>h2prob-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>h2prob-sql-tests</artifactId>
  <description>Case files, the possible-worlds oracle, property tests and benchmarks</description>

  <dependencies>
    <dependency>
      <groupId>org.h2prob</groupId>
      <artifactId>h2prob</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
