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
    <plugins>
      <plugin>
        <!-- The sandbox has a source tree of its own, so that src/ holds the examples alone. -->
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <id>sandbox</id>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>sandbox/src/main/java</sources>
            </configuration>
          </execution>
          <execution>
            <id>sandbox-tests</id>
            <goals>
              <goal>add-test-source</goal>
            </goals>
            <configuration>
              <sources>sandbox/src/test/java</sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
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
    <profile>
      <!-- The Scala suite. The builds that bin/ starts skip tests, and so never fetch Scala's tools. -->
      <id>scala-suite</id>
      <activation>
        <jdk>[17,18)</jdk>
        <property>
          <name>!maven.test.skip</name>
        </property>
      </activation>
      <dependencies>
        <dependency>
          <groupId>org.scalatest</groupId>
          <artifactId>scalatest-funsuite_${examples.scala.version}</artifactId>
          <version>3.2.20</version>
          <scope>test</scope>
          <exclusions>
            <exclusion>
              <!-- Spark's own Scala is the one to use. -->
              <groupId>org.scala-lang</groupId>
              <artifactId>*</artifactId>
            </exclusion>
          </exclusions>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>net.alchim31.maven</groupId>
            <artifactId>scala-maven-plugin</artifactId>
            <version>4.10.0</version>
            <executions>
              <execution>
                <phase>${scalatest.phase}</phase>
                <goals>
                  <goal>testCompile</goal>
                </goals>
                <configuration>
                  <!-- For one file, plain scalac is quicker than setting up Zinc. -->
                  <recompileMode>all</recompileMode>
                  <sendJavaToScalac>false</sendJavaToScalac>
                  <checkMultipleScalaVersions>false</checkMultipleScalaVersions>
                  <args>
                    <arg>-deprecation</arg>
                    <arg>-Xfatal-warnings</arg>
                  </args>
                  <jvmArgs>
                    <jvmArg>-XX:+UseSerialGC</jvmArg>
                    <jvmArg>-XX:TieredStopAtLevel=1</jvmArg>
                  </jvmArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.scalatest</groupId>
            <artifactId>scalatest-maven-plugin</artifactId>
            <version>2.2.0</version>
            <executions>
              <execution>
                <phase>${scalatest.phase}</phase>
                <goals>
                  <goal>test</goal>
                </goals>
                <configuration>
                  <suites>io.github.sparkmixpanel.examples.NotebookSuite</suites>
                  <argLine>@${project.build.directory}/launch/jvm.args -Xmx1g -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
                  <systemProperties>
                    <user.home>${test.home}</user.home>
                    <log4j2.configurationFile>${project.build.directory}/launch/log4j2.properties</log4j2.configurationFile>
                  </systemProperties>
                  <environmentVariables>
                    <HOME>${test.home}</HOME>
                    <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
                    <!-- This plugin cannot drop a variable, so these hide a developer's own files. -->
                    <MP_CONFIG_PATH>${test.home}/.mp/config.toml</MP_CONFIG_PATH>
                    <MP_STORAGE_DIR>${test.home}/.mp</MP_STORAGE_DIR>
                    <MP_AUTH_FILE>${test.home}/.mp/auth.json</MP_AUTH_FILE>
                  </environmentVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
