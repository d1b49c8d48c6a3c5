# It needs POSTGRES_PASSWORD in a file .env: see docs/running.md.
x-millplan: &millplan
  build: .
  init: true
  restart: unless-stopped
  environment:
    DATABASE_URL: postgresql://millplan@db:5432/millplan
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    REDIS_URL: redis://redis:6379/0
    MILLPLAN_DATA: /data
    MILLPLAN_URL: ${MILLPLAN_URL:-}
    MILLPLAN_MAIL: ${MILLPLAN_MAIL:-}
    MILLPLAN_MAIL_FROM: ${MILLPLAN_MAIL_FROM:-}
    MILLPLAN_SOLVE_MB: ${MILLPLAN_SOLVE_MB:-}
    MILLPLAN_SILENCE_SECONDS: ${MILLPLAN_SILENCE_SECONDS:-}
  volumes:
    - data:/data
    - cache:/cache

services:
  web:
    <<: *millplan
    command: ["millplan", "serve", "--host", "0.0.0.0", "--port", "8000"]
    ports:
      - ${MILLPLAN_PORT:-8000}:8000
    depends_on:
      db: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://localhost:8000/health/')"]
      interval: 10s
      timeout: 10s
      start_period: 5m

  worker:
    <<: *millplan
    command: ["millplan", "worker"]
    depends_on:
      web: {condition: service_healthy} # by then it has migrated the database
    healthcheck:
      test: ["CMD", "millplan", "health"]
      interval: 60s
      timeout: 30s

  db:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: millplan
      POSTGRES_DB: millplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image's first, passing start does not listen on.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--port", "5432", "--username", "millplan"]
      interval: 5s
      start_period: 1m

  # It keeps nothing: the database says which runs are waiting.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--port", "6379", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "-p", "6379", "ping"]
      interval: 5s

volumes:
  data:
  cache:
  database:
