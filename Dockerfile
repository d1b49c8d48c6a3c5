FROM python:3.11-slim
ENV PYTHONUNBUFFERED=1 PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
COPY pyproject.toml constraints.txt README.md /source/
COPY planning /source/planning
COPY webapp /source/webapp
COPY templates /source/templates
COPY static /source/static
RUN pip install -c /source/constraints.txt /source \
    && rm -r /source \
    && useradd --create-home --uid 1000 millplan \
    && install -d -o millplan -g millplan /data /cache
USER millplan
WORKDIR /data
ENV MILLPLAN_DATA=/data MILLPLAN_CACHE=/cache
EXPOSE 8000
CMD ["millplan", "serve", "--host", "0.0.0.0", "--port", "8000"]
