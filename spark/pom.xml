<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>spectral</groupId>
  <artifactId>spectral-spark-build</artifactId>
  <version>0.1.0</version>
  <packaging>pom</packaging>
  <description>Builds the core jar and then the Spark job, so that nothing has to be installed first</description>

  <modules>
    <module>..</module>
    <module>job.xml</module>
  </modules>

  <profiles>
    <profile>
      <id>bench</id>
      <build>
        <defaultGoal>package</defaultGoal>
      </build>
    </profile>
  </profiles>
</project>
