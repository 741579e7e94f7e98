# One image for every service, the Dask scheduler and its workers. Build it from the project's root:
#   docker build -f deploy/Dockerfile -t bedset:0.1.0 .
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
# For a build with no network: a folder of wheels, and PIP_NO_INDEX=1.
ARG PIP_FIND_LINKS
ARG PIP_NO_INDEX
WORKDIR /source
COPY requirements/runtime.txt .
RUN python3 -m venv /opt/bedset \
 && /opt/bedset/bin/pip install --no-cache-dir --require-hashes -r runtime.txt
COPY pyproject.toml README.md LICENSE ./
COPY proto proto
COPY scripts/wheel_hook.py scripts/
COPY shared shared
COPY services services
# numba knows a kernel by its file's time, whose fraction of a second an image layer would lose.
RUN /opt/bedset/bin/pip install --no-cache-dir --no-deps --no-build-isolation . \
 && find /opt/bedset -path '*/site-packages/bedset/*' -name '*.py' -exec touch -d @1700000000 {} + \
 && /opt/bedset/bin/python -m compileall -q -j 0 -x 'tests?/' /opt/bedset/lib

FROM ${BASE}
# hadolint ignore=DL3008
RUN dpkg -s libgomp1 >/dev/null 2>&1 \
 || { apt-get update && apt-get install -y --no-install-recommends libgomp1 \
      && rm -rf /var/lib/apt/lists/*; }
COPY --from=build /opt/bedset /opt/bedset
COPY deploy/entrypoint /usr/local/bin/entrypoint
ENV PATH=/opt/bedset/bin:$PATH HOME=/tmp OPENBLAS_NUM_THREADS=1 \
    NUMBA_CACHE_DIR=/tmp/kernels MPLCONFIGDIR=/tmp/matplotlib
# A whole study both proves the image and compiles the kernels.
RUN bedset demo --quiet --out /tmp/demo && mv /tmp/kernels /opt/kernels && rm -rf /tmp/* /tmp/.cache
USER 10001:10001
WORKDIR /tmp
EXPOSE 50051 50052 9100
ENTRYPOINT ["entrypoint"]
CMD ["bedset", "serve"]
