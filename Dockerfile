FROM mcr.microsoft.com/dotnet/sdk:10.0.400-noble AS build
WORKDIR /source
COPY . .
# Naming the platform leaves out librdkafka's builds for all the others.
RUN dotnet publish src/Monitor --configuration Release --use-current-runtime --no-self-contained --output /app \
    -p:RunAnalyzers=false

FROM mcr.microsoft.com/dotnet/aspnet:10.0.11-noble
# curl serves the health check, and tzdata names the time zones.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl tzdata \
    && rm -rf /var/lib/apt/lists/* \
    && ln -s /app/depmon /usr/local/bin/depmon
COPY --from=build /app /app
COPY data /data
# The base image asks for port 8080; depmon takes its address from its own settings.
ENV ASPNETCORE_HTTP_PORTS=
# The collector sizes its youngest heap by the processor's cache, which a virtual machine may hide. This is 32 MB.
ENV DOTNET_GCgen0size=2000000
USER $APP_UID
EXPOSE 9464
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s CMD ["curl", "-fsS", "http://127.0.0.1:9464/healthz"]
ENTRYPOINT ["depmon"]
# Inside a container, loopback is out of reach of a published port.
CMD ["run", "--http", "http://0.0.0.0:9464"]
