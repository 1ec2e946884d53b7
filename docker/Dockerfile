# Build from the repository root: docker build -f docker/Dockerfile -t spectral-neo4j .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml ./
COPY .mvn .mvn
COPY src/main src/main
COPY src/build src/build
RUN --mount=type=cache,target=/root/.m2 \
    mvn --batch-mode --no-transfer-progress -Dmaven.test.skip=true package

FROM neo4j:5.26-community
COPY --from=build --chown=neo4j:neo4j /build/target/spectral-*[0-9].jar /var/lib/neo4j/plugins/
