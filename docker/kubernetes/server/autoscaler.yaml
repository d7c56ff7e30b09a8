apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: paretod
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: paretod}
  minReplicas: 2
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    scaleDown:
      # Removing a pod interrupts its long solves.
      stabilizationWindowSeconds: 1800
