apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - job.yaml
  - results.yaml
# A ConfigMap holds 1 MiB. Put a larger model on the volume.
configMapGenerator:
  - name: pareto-shards
    files:
      - model.lp
      - run-shard
images:
  - name: pareto
    newTag: 0.1.0
