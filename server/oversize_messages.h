// gRPC 1.51 receives a whole message before it compares its size with the
// limit, although the first five bytes announce that size. It has no setting
// and no public hook for this, and a resource quota cancels calls at random.
//
// So the linker sends one of gRPC's internal calls here: the one by which it
// peeks at those five bytes. If they announce too much, the rest of the message
// is made to seem there already, as references to one block of zeros. gRPC then
// refuses it in its usual way, for any service and behind TLS too, and closes
// that stream alone. Only gRPC's public types are touched.
//
// With another version of gRPC, or a shared one, nothing is sent here.

#ifndef PARETO_SERVER_OVERSIZE_MESSAGES_H_
#define PARETO_SERVER_OVERSIZE_MESSAGES_H_

namespace pareto::server {

// This holds for the whole process. No server or channel in it may have a
// higher receive limit than `max_bytes`, or it would be handed the zeros.
void RefuseUnreadMessagesOver(int max_bytes);

}  // namespace pareto::server

#endif  // PARETO_SERVER_OVERSIZE_MESSAGES_H_
