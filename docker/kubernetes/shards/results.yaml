apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: pareto-results
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
