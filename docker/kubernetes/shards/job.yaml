# One pod for each shard. Afterwards: pareto merge /results/*.jsonl
apiVersion: batch/v1
kind: Job
metadata:
  name: pareto-shards
spec:
  completionMode: Indexed
  completions: 8 # Also in the command below.
  parallelism: 8
  backoffLimit: 16
  podFailurePolicy:
    rules:
      - action: Ignore # An eviction is no failure: the next pod resumes.
        onPodConditions:
          - {type: DisruptionTarget, status: "True"}
      - action: FailJob # Bad input stays bad.
        onExitCodes: {operator: In, values: [2]}
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: shard
          image: pareto
          command:
            - sh
            - -c
            - sh /input/run-shard /input/model.lp "$JOB_COMPLETION_INDEX" 8 /results --threads=2
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: input, mountPath: /input}
            - {name: results, mountPath: /results}
      volumes:
        - name: input
          configMap: {name: pareto-shards}
        - name: results
          persistentVolumeClaim: {claimName: pareto-results}
