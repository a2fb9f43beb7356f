# Put POSTGRES_PASSWORD (letters and digits) in a file .env beside this one. See docs/running.md.
name: automata-grader

x-grader: &grader
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    GRADER_DATABASE_URL: postgresql://grader:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/grader
    GRADER_BROKER_URL: redis://redis:6379/0
    GRADER_LOG_FORMAT: ${GRADER_LOG_FORMAT:-json}
    # Passed on if set in .env.
    GRADER_ACCOUNT_REQUESTS_PER_MINUTE:
    GRADER_ADDRESS_REQUESTS_PER_MINUTE:
    GRADER_ALLOW_PRIVATE_URLS:
    GRADER_CONCURRENCY:
    GRADER_LEASE_SECONDS:
    GRADER_LOG_LEVEL:
    GRADER_MAX_BODY_BYTES:
    GRADER_MAX_IMPORT_BYTES:
    GRADER_MAX_ZIP_BYTES:
    GRADER_MAX_ZIP_FILES:
    GRADER_MEMORY_LIMIT_MB:
    GRADER_METRICS_TOKEN:
    GRADER_PUBLIC_URL:
    GRADER_TIME_LIMIT:
    GRADER_WEBHOOK_RETRY_SECONDS:
    GRADER_WEBHOOK_TIMEOUT:
    FORWARDED_ALLOW_IPS:
    SSL_CERT_FILE:
  volumes:
    - ${SSL_CERT_FILE:-/dev/null}:${SSL_CERT_FILE:-/run/no-authorities}:ro
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy

x-patience: &patience
  interval: 30s
  timeout: 15s
  retries: 3
  start_period: 60s

services:
  web:
    <<: *grader
    command: [grader, serve, --host, 0.0.0.0, --port, "8000", --workers, "0"]
    ports:
      - ${GRADER_PUBLISH:-127.0.0.1:8000}:8000
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz')"]

  worker:
    <<: *grader
    command: [grader, worker, --no-scheduler, --concurrency, "${GRADER_CONCURRENCY:-2}"]
    healthcheck:
      <<: *patience
      test: [CMD, grader, health, worker]

  scheduler:
    <<: *grader
    command: [grader, scheduler]
    healthcheck:
      <<: *patience
      test: [CMD, grader, health, scheduler]

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: grader
      POSTGRES_DB: grader
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: the server that first fills the volume listens only on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, grader]
      interval: 5s
      retries: 12

  redis:
    image: redis:7-alpine
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD, redis-cli, -h, 127.0.0.1, -p, "6379", ping]
      interval: 5s
      retries: 12

volumes:
  postgres:
  redis:
