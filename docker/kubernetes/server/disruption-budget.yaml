apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: paretod
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: paretod}
