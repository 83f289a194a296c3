# Put POSTGRES_PASSWORD in .env, of letters and digits, then run: docker compose up --build
services:
  api:
    build: .
    env_file: .env
    environment:
      DATABASE_URL: postgresql://app:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@database:5432/app
    ports:
      - '127.0.0.1:4000:4000'
    # Longer than SHUTDOWN_GRACE_MS, so that running requests and jobs can finish.
    stop_grace_period: 20s
    restart: unless-stopped
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:17
    environment:
      POSTGRES_USER: app
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username app
      interval: 2s
      retries: 30
    restart: unless-stopped

volumes:
  database:
