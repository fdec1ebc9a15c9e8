# Backnumber with PostgreSQL and Elasticsearch. See docs/deployment.md for the first load.

services:
  backnumber:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    environment:
      PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
      # Each of these is passed on only if it is set.
      BACKNUMBER_SECRET_KEY:
      BACKNUMBER_SMTP_USERNAME:
      BACKNUMBER_SMTP_PASSWORD:
      BACKNUMBER_ELASTICSEARCH_API_KEY:
      BACKNUMBER_ELASTICSEARCH_USERNAME:
      BACKNUMBER_ELASTICSEARCH_PASSWORD:
      BACKNUMBER_ELASTICSEARCH_CA_FILE:
      BACKNUMBER_ELASTICSEARCH_SHARDS:
      BACKNUMBER_ELASTICSEARCH_REPLICAS:
    ports:
      - 127.0.0.1:8000:8000
    volumes:
      - archive:/archive
      - ${DELIVERIES:?name the folder that holds your deliveries}:/deliveries:ro
    depends_on:
      postgres:
        condition: service_healthy
      elasticsearch:
        condition: service_healthy
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - from urllib.request import urlopen; urlopen("http://127.0.0.1:8000/readyz")
    restart: unless-stopped

  postgres:
    image: postgres:15
    environment:
      POSTGRES_USER: backnumber
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - catalogue:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username backnumber
      interval: 5s
    restart: unless-stopped

  # It publishes no port, and so can do without a password.
  elasticsearch:
    image: elasticsearch:8.19.21
    environment:
      discovery.type: single-node
      xpack.security.enabled: "false"
      ES_JAVA_OPTS: -Xms2g -Xmx2g
    volumes:
      - index:/usr/share/elasticsearch/data
    healthcheck:
      test: curl --fail --silent http://127.0.0.1:9200/_cluster/health?wait_for_status=yellow
      interval: 5s
      retries: 30
    restart: unless-stopped

volumes:
  archive:
  catalogue:
  index:
