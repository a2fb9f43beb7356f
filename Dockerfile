FROM python:3.12-slim-trixie

# What the wheel of pygraphviz takes from the system.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends libexpat1 libglib2.0-0t64 libx11-6 libxext6 libxrender1 \
    && rm -rf /var/lib/apt/lists/*

ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1 PYTHONUNBUFFERED=1
WORKDIR /src
COPY requirements/run.txt requirements/run.txt
RUN pip install --requirement requirements/run.txt
COPY . .
RUN pip install --no-deps . && useradd --create-home grader && install -d -o grader /data

USER grader
WORKDIR /data
ENV GRADER_DATA=/data NUMBA_CACHE_DIR=/home/grader/numba
# Fails if Graphviz cannot be loaded. Compiles the kernels now, so that no container has to.
RUN python -c "import pygraphviz; from grader.grading.grade import warm; warm()"

EXPOSE 8000
CMD ["grader", "serve", "--host", "0.0.0.0", "--port", "8000"]
