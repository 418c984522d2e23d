<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.sparkmixpanel</groupId>
    <artifactId>spark-mixpanel-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>spark-mixpanel-integration-tests</artifactId>
  <name>spark-mixpanel integration tests</name>

  <properties>
    <!-- The Spark in the tests' own JVM. bin/benchmark also runs on Spark 4. -->
    <it.own.spark>${spark3.version}</it.own.spark>
    <it.own.scala>2.12</it.own.scala>
    <it.delta>delta-spark_2.12</it.delta>
    <it.iceberg>iceberg-spark-runtime-3.5_2.12</it.iceberg>
    <!-- A lake's commits are slow, so its tests run only with -Plake. -->
    <excludedGroups>lake,slow</excludedGroups>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-sql_${it.own.scala}</artifactId>
      <version>${it.own.spark}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.github.sparkmixpanel</groupId>
      <artifactId>spark-mixpanel</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>io.github.sparkmixpanel</groupId>
      <artifactId>spark-mixpanel-examples</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.delta</groupId>
      <artifactId>${it.delta}</artifactId>
      <version>${delta.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.iceberg</groupId>
      <artifactId>${it.iceberg}</artifactId>
      <version>${iceberg.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>check-job</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <execution>
            <!-- After package, because these tests run the built jars. -->
            <id>default-test</id>
            <phase>integration-test</phase>
          </execution>
        </executions>
        <configuration>
          <systemPropertyVariables>
            <it.root>${project.basedir}/..</it.root>
            <it.spark3>${spark3.version}</it.spark3>
            <it.spark4>${spark4.version}</it.spark4>
            <it.spark4.oldest>${spark4.oldest.version}</it.spark4.oldest>
            <it.version>${project.version}</it.version>
            <it.maven.home>${maven.home}</it.maven.home>
            <it.maven.repository>${settings.localRepository}</it.maven.repository>
            <it.maven.settings>${session.request.userSettingsFile.path}</it.maven.settings>
            <!-- The prefix makes it text; Surefire refuses a bare boolean. -->
            <it.maven.offline>offline=${settings.offline}</it.maven.offline>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>on-spark4</id>
      <properties>
        <it.own.spark>${spark4.version}</it.own.spark>
        <it.own.scala>2.13</it.own.scala>
      </properties>
    </profile>
    <profile>
      <id>lake</id>
      <properties>
        <excludedGroups>slow</excludedGroups>
      </properties>
    </profile>
    <profile>
      <id>lake-all</id>
      <properties>
        <excludedGroups/>
      </properties>
    </profile>
    <profile>
      <!-- With -Plake: the newest Spark for which both formats have a release. -->
      <id>on-spark4.1</id>
      <properties>
        <it.own.spark>4.1.4</it.own.spark>
        <it.own.scala>2.13</it.own.scala>
        <it.delta>delta-spark_4.1_2.13</it.delta>
        <delta.version>4.4.1</delta.version>
        <it.iceberg>iceberg-spark-runtime-4.1_2.13</it.iceberg>
      </properties>
    </profile>
  </profiles>
</project>
