# docker build -f docker/Dockerfile -t pareto .
ARG BASE=docker.io/library/debian:bookworm-slim

FROM ${BASE} AS build
WORKDIR /src
COPY scripts/packages.txt scripts/
RUN apt-get update -qq && grep -v '^#' scripts/packages.txt | DEBIAN_FRONTEND=noninteractive \
    xargs apt-get install -qq --no-install-recommends ca-certificates dpkg-dev >/dev/null
COPY . .
ARG CMAKE_OPTIONS=
ARG JOBS=
# For a mirror of PyPI, from which CMake gets HiGHS.
ARG PIP_INDEX_URL
RUN cmake -S . -B build -G Ninja -DPARETO_BUILD_TESTS=OFF ${CMAKE_OPTIONS} \
    && ninja -C build -j "${JOBS:-$(nproc)}" pareto \
    && cmake --install build --component programs --strip --prefix /out
# The packages that hold their shared libraries.
RUN mkdir debian && touch debian/control \
    && dpkg-shlibdeps -O /out/bin/* /out/lib/pareto/* >depends && sed -i 's/^shlibs:Depends=//' depends

FROM ${BASE}
COPY --from=build /src/depends /usr/local/share/pareto/depends
RUN apt-get update -qq && DEBIAN_FRONTEND=noninteractive \
    apt-get satisfy -qq --no-install-recommends ca-certificates \
    "$(cat /usr/local/share/pareto/depends)" >/dev/null \
    && apt-get clean && rm -rf /var/lib/apt/lists/*
COPY --from=build /out/ /usr/local/
USER 65532:65532
# So the server starts only once it has tokens, a client CA or --allow-unauthenticated.
ENV PARETOD_LISTEN=0.0.0.0:50051
EXPOSE 50051
# With TLS, also set PARETO_TLS_CA and PARETO_TLS_SERVER_NAME.
HEALTHCHECK --interval=10s --timeout=6s \
    CMD pareto health --server="127.0.0.1:${PARETOD_LISTEN##*:}"
ENTRYPOINT ["paretod"]
