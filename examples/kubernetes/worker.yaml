# UNTESTED: one worker, w1, for a cluster file that holds its certificates as PEM text.
#   kubectl create configmap cmpc-cluster --from-file=cluster.toml
#   kubectl create secret generic cmpc-key --from-file=w1.key
# The cluster file gives this service's outside address as w1's.
apiVersion: v1
kind: Service
metadata:
  name: cmpc-worker
spec:
  # TLS must end at the worker, so the load balancer has to pass TCP through.
  type: LoadBalancer
  selector:
    app: cmpc-worker
  ports:
    - name: grpc
      port: 7400
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: cmpc-worker
spec:
  serviceName: cmpc-worker
  # A worker is one key and one data directory. It cannot be replicated; use spares instead.
  replicas: 1
  selector:
    matchLabels:
      app: cmpc-worker
  template:
    metadata:
      labels:
        app: cmpc-worker
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10000
        fsGroup: 10000
        fsGroupChangePolicy: OnRootMismatch
      containers:
        - name: worker
          image: cmpc:0.1.0
          args:
            - worker
            - --cluster=/etc/cmpc/cluster/cluster.toml
            - --name=w1
            - --key=/etc/cmpc/key/w1.key
            - --data-dir=/var/lib/cmpc/shares
            - --listen=0.0.0.0:7400
            - --max-disk=90000
          env:
            - name: JAVA_OPTS
              value: -Xmx3g
            - name: CMPC_CACHE
              value: /tmp/cache
          ports:
            - containerPort: 7400
          # The gRPC health service answers only the cluster's members, which the kubelet is not.
          readinessProbe:
            tcpSocket:
              port: 7400
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: cluster, mountPath: /etc/cmpc/cluster, readOnly: true}
            - {name: key, mountPath: /etc/cmpc/key, readOnly: true}
            - {name: data, mountPath: /var/lib/cmpc}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: cluster
          configMap:
            name: cmpc-cluster
        - name: key
          secret:
            secretName: cmpc-key
            defaultMode: 0440
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 100Gi
