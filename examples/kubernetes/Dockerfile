# UNTESTED. Build it in the unpacked archive:
#   docker build -f examples/kubernetes/Dockerfile -t cmpc:0.1.0 .
FROM eclipse-temurin:25-jre
COPY bin /opt/cmpc/bin
COPY libexec /opt/cmpc/libexec
USER 10000
ENTRYPOINT ["/opt/cmpc/bin/cmpc"]
