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

  <!-- Gathers the jars that the Python tests need, and runs them. Only -Ppython and -Pinstall-check build it. -->
  <artifactId>spark-mixpanel-python</artifactId>
  <name>spark-mixpanel for Python</name>
  <packaging>pom</packaging>

  <properties>
    <pytest.markers>not install</pytest.markers>
    <pyspark4.phase>none</pyspark4.phase>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.sparkmixpanel</groupId>
      <artifactId>spark-mixpanel-examples</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.github.sparkmixpanel</groupId>
      <artifactId>spark-mixpanel</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>wheel-jars</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>spark-mixpanel,duckdb_jdbc</includeArtifactIds>
              <stripVersion>true</stripVersion>
              <overWriteReleases>true</overWriteReleases>
              <outputDirectory>${project.build.directory}/jars</outputDirectory>
            </configuration>
          </execution>
          <execution>
            <id>sandbox-jars</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeArtifactIds>spark-mixpanel-examples,jackson-core,jackson-databind,jackson-annotations</includeArtifactIds>
              <overWriteReleases>true</overWriteReleases>
              <outputDirectory>${project.build.directory}/sandbox</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <executable>${project.basedir}/check</executable>
        </configuration>
        <executions>
          <execution>
            <id>pyspark-3</id>
            <phase>integration-test</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <commandlineArgs>${spark3.version} -m "${pytest.markers}"</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>pyspark-4</id>
            <phase>${pyspark4.phase}</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <commandlineArgs>${spark4.version}</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- What an ordinary build leaves out: the slow tests on PySpark 3.5, and all tests on PySpark 4. -->
      <id>install-check</id>
      <properties>
        <pytest.markers>install</pytest.markers>
        <pyspark4.phase>integration-test</pyspark4.phase>
      </properties>
    </profile>
  </profiles>
</project>
