// Prints a model's Pareto front, and fails unless it is complete.
//
//	buf generate
//	go run . 127.0.0.1:50051 ../projects.lp
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	pb "example.com/front/gen/pareto/v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
)

func printFront(address, path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	connection, err := grpc.Dial(address,
		grpc.WithTransportCredentials(insecure.NewCredentials()),
		// The header names every variable, so it can pass the usual 4 MiB.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)))
	if err != nil {
		return err
	}
	defer connection.Close()

	stream, err := pb.NewParetoServiceClient(connection).Solve(context.Background(),
		&pb.SolveRequest{Source: &pb.SolveRequest_File{File: &pb.ModelFile{Content: content}}})
	if err != nil {
		return err
	}
	for {
		// Even io.EOF is a failure here, as the summary has not come.
		response, err := stream.Recv()
		if err != nil {
			return err
		}
		if point := response.GetPoint(); point != nil {
			fmt.Println(point.Objectives)
		} else if direction := response.GetDirection(); direction != nil {
			fmt.Println("ray", direction.Objectives)
		} else if summary := response.GetSummary(); summary != nil {
			if summary.Outcome != pb.Outcome_OUTCOME_COMPLETE {
				return fmt.Errorf("no complete front: %v %s", summary.Outcome, summary.Detail)
			}
			return nil
		}
	}
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: go run . ADDRESS MODEL_FILE")
	}
	if err := printFront(os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}
