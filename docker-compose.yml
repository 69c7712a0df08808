# Put POSTGRES_PASSWORD in a file named .env beside this one. There is no default.
services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: indexledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, indexledger]
      interval: 2s
      retries: 30

  indexledger:
    build: .
    restart: unless-stopped
    depends_on:
      postgres:
        condition: service_healthy
    environment:
      INDEXLEDGER_DATABASE: Host=postgres;Username=indexledger
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    # On loopback only. Put a proxy that ends TLS in front before you open it to others.
    ports:
      - 127.0.0.1:5080:8080
    volumes:
      - data:/data
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  postgres:
  data:
