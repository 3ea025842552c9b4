# docker compose up -d
# docker compose run client run sweeps/paper.yaml
#
# No port is published: only containers on this network reach Redis and the silos.

services:
  redis:
    image: redis:7
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --save, ""]
    volumes:
      - redis-data:/data
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 2s
      timeout: 2s
      retries: 30
    restart: unless-stopped

  silo:
    build: .
    # The client has the same image, so that `up --build` renews both. It is in no registry.
    image: subdiffusion-local
    pull_policy: never
    entrypoint: [subdiffusion-silo]
    environment:
      SUBDIFFUSION_CLUSTER: redis:6379
      SUBDIFFUSION_ADVERTISE: auto
      SUBDIFFUSION_JOBS: ${SUBDIFFUSION_JOBS:-2}
    # So that the silo is not process 1, which the kernel shields from signals.
    init: true
    # Without a limit, each replica would book most of the host's memory.
    mem_limit: ${SUBDIFFUSION_MEMORY:-2g}
    deploy:
      replicas: 3
    depends_on:
      redis:
        condition: service_healthy
    stop_grace_period: 30s
    restart: unless-stopped

  client:
    build: .
    image: subdiffusion-local
    pull_policy: never
    entrypoint: [subdiffusion]
    init: true
    # The profile keeps `up` from starting it.
    profiles: [client]
    # The owner of ./results on the host.
    user: ${SUBDIFFUSION_USER:-1000:1000}
    environment:
      SUBDIFFUSION_CLUSTER: redis:6379
    volumes:
      - ./sweeps:/data/sweeps:ro
      - ./results:/data/results
    depends_on:
      redis:
        condition: service_healthy

volumes:
  redis-data:
