# This file has not been run by the project's checks. Set POSTGRES_PASSWORD (letters and digits) in .env first.
services:
  earshot:
    build:
      context: .
      args:
        MODEL_PACKAGES: ${MODEL_PACKAGES:-}
    env_file: .env
    environment:
      EARSHOT_DATABASE_URL: postgres://earshot:${POSTGRES_PASSWORD:?set it in .env}@postgres/earshot
    ports: ["127.0.0.1:4280:4280"]
    volumes: ["earshot:/data"]
    depends_on:
      postgres: { condition: service_healthy }
    stop_grace_period: 60s
    restart: unless-stopped
  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: earshot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-U", "earshot", "-h", "127.0.0.1"]
      interval: 5s
    restart: unless-stopped
  # Optional: "docker compose --profile ollama up". docs/models.md has the settings that go with it.
  ollama:
    image: ollama/ollama
    profiles: [ollama]
    environment:
      OLLAMA_CONTEXT_LENGTH: ${EARSHOT_MODEL_CONTEXT:-8192}
    volumes: ["ollama:/root/.ollama"]
    restart: unless-stopped
volumes:
  ollama:
  earshot:
  postgres:
