services:
  neo4j:
    image: spectral-neo4j
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?choose a password of at least 8 characters, with no slash}"
      # The image's own default is 512 MB, which makes every read of a larger store go to the disk.
      NEO4J_server_memory_pagecache_size: "${NEO4J_PAGECACHE:-2g}"
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    volumes:
      - data:/data
    # Docker's default of 10 seconds can cut Neo4j's last checkpoint short.
    stop_grace_period: 2m

volumes:
  data:
    name: spectral-data
