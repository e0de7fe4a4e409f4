ARG BASE=rust:1.95.0-slim-bookworm

FROM ${BASE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends g++ libclang-dev libcmph-dev \
    && rm -rf /var/lib/apt/lists/*
WORKDIR /source
COPY . .

# By default the binary runs on every CPU of its architecture. With NATIVE=1 it is faster, and
# runs only on CPUs like the one that built it.
ARG NATIVE=0
# For run.json, as the build has no git history.
ARG COMMIT=
RUN if [ "$NATIVE" = 1 ]; then export RUSTFLAGS="-C target-cpu=native" CXXFLAGS="-march=native"; fi \
    && CXXFLAGS="${CXXFLAGS:-} -DNDEBUG" PHFBENCH_COMMIT="$COMMIT" cargo build --release --locked --features native \
    && docker/make-root target/release/phfbench /image \
    && rm -rf target

FROM scratch
COPY --from=build /image/ /
ENV PATH=/usr/bin
# The default --out, results/runs/, then lies in the mounted /results.
WORKDIR /
# It starts phfbench as a user other than root.
ENTRYPOINT ["/usr/bin/entrypoint"]
CMD ["reproduce"]
