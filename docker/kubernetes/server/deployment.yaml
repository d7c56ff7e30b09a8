# Needs the secrets paretod-tokens and paretod-tls: see docs/reference/operations.md.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: paretod
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: paretod}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  template:
    metadata:
      labels: {app.kubernetes.io/name: paretod}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9464"
    spec:
      # More than the drain delay and the grace period together.
      terminationGracePeriodSeconds: 120
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: paretod}
      containers:
        - name: paretod
          image: pareto
          args:
            - --tls-cert=/secrets/tls/tls.crt
            - --tls-key=/secrets/tls/tls.key
            - --token-file=/secrets/tokens/tokens
            - --metrics-listen=0.0.0.0:9464
            - --max-memory=2GiB
            - --max-request=300MiB
            - --drain-delay=35 # Clients may keep a DNS answer for 30 s.
            - --grace-period=75
            - --max-connection-age=300 # So that clients find new replicas.
          env:
            - name: PARETOD_THREADS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu}
            # For the readiness probe. The kubelet's own gRPC probe has no TLS.
            - {name: PARETO_TLS_CA, value: /secrets/tls/ca.crt}
            - {name: PARETO_TLS_SERVER_NAME, value: paretod}
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          readinessProbe:
            exec:
              command: [pareto, health, "--server=127.0.0.1:50051"]
            periodSeconds: 5
            timeoutSeconds: 6
          # Not the health service, which says "not serving" during a shutdown.
          livenessProbe:
            httpGet: {path: /metrics, port: metrics}
            periodSeconds: 20
            timeoutSeconds: 5
          resources:
            # threads * (max-memory + 2 * max-request) + 1 GiB, rounded up.
            requests: {cpu: "4", memory: 12Gi}
            limits: {memory: 12Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: tls, mountPath: /secrets/tls, readOnly: true}
            - {name: tokens, mountPath: /secrets/tokens, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: paretod-tls}
        - name: tokens
          secret: {secretName: paretod-tokens}
