# Headless, since a cluster IP would tie all of a client's calls to one pod.
# Clients use dns:///paretod:50051.
apiVersion: v1
kind: Service
metadata:
  name: paretod
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: paretod}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
