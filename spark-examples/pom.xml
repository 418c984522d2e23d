<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sparkmixpanel</groupId>
    <artifactId>spark-mixpanel-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>spark-mixpanel-examples</artifactId>
  <name>spark-mixpanel examples</name>

  <properties>
    <examples.spark.version>${spark3.version}</examples.spark.version>
    <examples.scala.version>2.12</examples.scala.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>tools.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>io.github.sparkmixpanel</groupId>
      <artifactId>spark-mixpanel</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${examples.scala.version}</artifactId>
      <version>${examples.spark.version}</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>spark-mixpanel-examples</finalName>
    <resources>
      <resource>
        <!-- Settings for the JVMs that bin/ starts; kept out of the jar. -->
        <directory>src/main/launch</directory>
        <targetPath>${project.build.directory}/launch</targetPath>
        <filtering>true</filtering>
      </resource>
    </resources>
  </build>

  <profiles>
    <profile>
      <!-- Spark 3.5 supports no JDK after 17, and bin/demo runs on whichever the user has. -->
      <id>newer-jdk</id>
      <activation>
        <jdk>[18,)</jdk>
      </activation>
      <properties>
        <examples.spark.version>${spark4.version}</examples.spark.version>
        <examples.scala.version>2.13</examples.scala.version>
      </properties>
    </profile>
  </profiles>
</project>
