# One image holds both programs: the silo, which it starts by default, and the client.
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish Silo -c Release -o /app --use-current-runtime --no-self-contained -p:PublishReadyToRun=true \
 && dotnet publish Client -c Release -o /app --use-current-runtime --no-self-contained -p:PublishReadyToRun=true

FROM mcr.microsoft.com/dotnet/runtime:10.0
COPY --from=build /app /app
ENV PATH="/app:$PATH"
WORKDIR /data
USER $APP_UID
ENTRYPOINT ["subdiffusion-silo"]
