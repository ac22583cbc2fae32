ARG NODE_IMAGE=node:24-bookworm-slim

FROM ${NODE_IMAGE} AS build
# For better-sqlite3, where it finds no prebuilt binary.
RUN apt-get update && apt-get install -y --no-install-recommends python3 make g++
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts && npm rebuild better-sqlite3
COPY tsconfig.json ./
COPY src src
RUN npx --no -- tsc && chmod +x dist/cli/main.js && npm prune --omit=dev --ignore-scripts \
    && cd node_modules/better-sqlite3 && rm -rf deps src build/Release/obj* build/Release/*.a

FROM ${NODE_IMAGE}
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json ./
COPY assets assets
COPY benchmarks benchmarks
COPY migrations migrations
COPY scripts/image-entrypoint.mjs scripts/
RUN ln -s /app/dist/cli/main.js /usr/local/bin/adm && install -d -o node -g node /data
ENV NODE_ENV=production ADM_HOST=0.0.0.0 ADM_PORT=8080 ADM_DB=/data/adm.sqlite
USER node
WORKDIR /data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=10s \
    CMD ["node", "-e", "fetch('http://127.0.0.1:' + (process.env.ADM_PORT || 8080) + '/health').then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["node", "/app/scripts/image-entrypoint.mjs"]
CMD ["serve"]
