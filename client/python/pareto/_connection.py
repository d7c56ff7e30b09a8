"""The channel to a server, with the same settings and rules as the C++ client's."""

from __future__ import annotations

import ipaddress
import os
import re
import weakref
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, cast

import grpc
from google.protobuf.message import Message
from google.protobuf.wrappers_pb2 import Int32Value

from pareto._errors import Error, RequestError
from pareto._private_server import PrivateServer
from pareto.v1.service_pb2 import SolveResponse

_MAX_MESSAGE_BYTES = 2**31 - 1
_HEALTH_PATIENCE_SECONDS = 5
_OPTIONS = [
    # A header holds every variable's name, so it can pass the usual 4 MiB.
    ("grpc.max_receive_message_length", -1),
    # Retrying would keep a copy of the model for the whole call.
    ("grpc.enable_retries", 0),
]
# Pings keep a quiet call open through NAT, and find a server that is gone.
_KEEPALIVE = [
    ("grpc.keepalive_time_ms", 60_000),
    ("grpc.keepalive_timeout_ms", 60_000),
    ("grpc.http2.max_pings_without_data", 0),
]


@dataclass(frozen=True)
class Tls:
    """Paths of PEM files. With no `ca`, gRPC's own roots are trusted.

    `cert` and `key` are the client's identity, for mutual TLS. `server_name` is the name to expect
    in the server's certificate, if not the address's.
    """

    ca: str | os.PathLike[str] | None = None
    cert: str | os.PathLike[str] | None = None
    key: str | os.PathLike[str] | None = None
    server_name: str | None = None


class Stream(Protocol):
    """A running call, as gRPC gives it."""

    def __iter__(self) -> Iterator[SolveResponse]: ...
    def __next__(self) -> SolveResponse: ...
    def cancel(self) -> bool: ...
    def initial_metadata(self) -> Any: ...


class Connection:
    """Also closes once nothing refers to it."""

    def __init__(
        self,
        address: str | None,
        tls: Tls | None,
        token: str | None,
        allow_plaintext_token: bool,
        program: str | os.PathLike[str] | None,
    ) -> None:
        self._metadata: list[tuple[str, str]] = []
        self._server = None
        if address is None:
            if tls or token is not None:
                raise ValueError("TLS and tokens need a server's address")
            self._server = PrivateServer(program)
            # The channel is left to close itself: this may run on a thread that it would wait for.
            weakref.finalize(self, self._server.close)
            self._channel = _open_channel(self._server.address, None, [])
        elif program is not None or not address:
            raise ValueError("give either a server's address or, for a private one, no address")
        else:
            if token is not None:
                _check_token(token, bool(tls) or _is_local(address) or allow_plaintext_token)
                self._metadata.append(("authorization", f"Bearer {token}"))
            self._channel = _open_channel(address, tls, _KEEPALIVE)
        self._owner = os.getpid()
        self.is_closed = False

    def close(self) -> None:
        self.is_closed = True
        if os.getpid() == self._owner:
            self._channel.close()
            if self._server:
                self._server.close()

    def start(self, method: str, request: Message) -> Stream:
        self._check_usable()
        data = request.SerializeToString()
        if len(data) > _MAX_MESSAGE_BYTES:
            raise RequestError("the request is over 2 GiB", grpc.StatusCode.RESOURCE_EXHAUSTED)
        call: grpc.UnaryStreamMultiCallable[bytes, SolveResponse] = self._channel.unary_stream(
            f"/pareto.v1.ParetoService/{method}", response_deserializer=SolveResponse.FromString
        )
        metadata = (*self._metadata, ("pareto-request-bytes", str(len(data))))
        return cast(Stream, call(data, metadata=metadata))

    def refusal(self, error: grpc.RpcError) -> RequestError:
        failure = self._server and self._server.failure
        return RequestError(failure or error.details() or error.code().name, error.code())

    def is_serving(self) -> bool:
        self._check_usable()
        # These have the encodings of grpc.health.v1's messages, which saves a dependency.
        whole_server, serving = b"", Int32Value(value=1)
        check: grpc.UnaryUnaryMultiCallable[bytes, Int32Value] = self._channel.unary_unary(
            "/grpc.health.v1.Health/Check", response_deserializer=Int32Value.FromString
        )
        try:
            return check(whole_server, timeout=_HEALTH_PATIENCE_SECONDS) == serving
        except grpc.RpcError as error:
            # A private server has no health service, and says so only if it runs.
            return bool(self._server) and error.code() == grpc.StatusCode.UNIMPLEMENTED

    def _check_usable(self) -> None:
        if self.is_closed:
            raise Error("the client is closed")
        if os.getpid() != self._owner:
            raise Error("a client does not survive a fork; make one in each process")


def _open_channel(address: str, tls: Tls | None, more: list[tuple[str, int]]) -> grpc.Channel:
    options: list[tuple[str, int | str]] = [*_OPTIONS, *more]
    if _is_local(address):
        # gRPC would send even these through the environment's proxy.
        options.append(("grpc.enable_http_proxy", 0))
    if address.startswith("dns:"):
        # By default, every call would go to the name's first address.
        options.append(("grpc.lb_policy_name", "round_robin"))
    if tls is None:
        return grpc.insecure_channel(address, options)
    if (tls.cert is None) != (tls.key is None):
        raise ValueError("a client certificate and its key must be given together")
    if tls.server_name:
        options.append(("grpc.ssl_target_name_override", tls.server_name))
    credentials = grpc.ssl_channel_credentials(*map(_read_pem, (tls.ca, tls.key, tls.cert)))
    return grpc.secure_channel(address, credentials, options)


def _read_pem(path: str | os.PathLike[str] | None) -> bytes | None:
    if path is None:
        return None
    content = Path(path).read_bytes()
    # Given an empty file, gRPC would trust its own roots instead.
    if b"-----BEGIN " not in content:
        raise ValueError(f"{os.fspath(path)} is not in PEM")
    return content


def _check_token(token: str, is_protected: bool) -> None:
    if not re.fullmatch("[!-~]+", token):
        raise ValueError("a token must be printable ASCII without spaces or line ends")
    if not is_protected:
        raise ValueError(
            "the token would cross the network unencrypted; use tls, or allow_plaintext_token"
        )


def _is_local(address: str) -> bool:
    if address.startswith(("unix:", "unix-abstract:")):
        return True
    host = re.sub("^(dns:///|dns:|ipv4:|ipv6:)", "", address).rpartition(":")[0]
    try:
        return host.lower() == "localhost" or ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return False
