ARG BASE=rust:1.95.0-slim-bookworm

FROM ${BASE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends g++ libclang-dev libcmph-dev pkg-config \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .

# NATIVE=1 builds for this CPU alone, and NATIVE=0 for x86-64-v3 or any ARM CPU. By default the
# image has both, and the entry point chooses.
ARG NATIVE=auto
# For run.json, as the build has no git history.
ARG COMMIT=
RUN PHFBENCH_COMMIT="$COMMIT" docker/compile "$NATIVE" /binaries \
    && docker/make-root /binaries /image \
    && rm -rf target

FROM scratch
COPY --from=build /image/ /
ENV PATH=/usr/bin
# The default --out, results/runs/, then lies in the mounted /results.
WORKDIR /
# It starts phfbench as a user other than root.
ENTRYPOINT ["/usr/bin/entrypoint"]
CMD ["reproduce"]
