FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Packages.props README.md ./
COPY src src
RUN dotnet publish src/IndexLedger --use-current-runtime --output /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
# Made here so that a new volume mounted on it belongs to the unprivileged user.
RUN mkdir -p /data/inbox /data/files && chown -R "$APP_UID" /data
COPY --from=build /app /app
ENV PATH="/app:$PATH" INDEXLEDGER_SIGNING_KEY=/data/signing-key.pem
USER $APP_UID
EXPOSE 8080
ENTRYPOINT ["indexledger"]
CMD ["serve", "--urls", "http://0.0.0.0:8080", "--inbox", "/data/inbox", "--files", "/data/files"]
