"""Who gets in, and each way of being kept out."""

import os

import models
from harness import BIN, identity

SMALL = models.line(3)


def exit_code(programs, server, *flags: str) -> int:
    run = programs.solve(SMALL, f"--server={server.address}", *flags).finish()
    assert len(run.records("point")) == (4 if run.code == 0 else 0)
    return run.code


def test_tls(programs, keys):
    server = programs.server(*identity(keys, "server"))
    trust = f"--tls-ca={keys}/ca.crt"
    assert exit_code(programs, server, trust) == 0
    assert exit_code(programs, server, trust, "--tls-server-name=pareto.test") == 0
    assert exit_code(programs, server, trust, "--tls-server-name=other.test") == 6
    assert exit_code(programs, server, f"--tls-ca={keys}/stranger.crt") == 6
    assert exit_code(programs, server, "--tls") == 6
    assert exit_code(programs, server) == 6


def test_client_that_wants_tls_does_not_fall_back(programs, keys, server):
    assert exit_code(programs, server, f"--tls-ca={keys}/ca.crt") == 6


def test_mutual_tls(programs, keys):
    server = programs.server(*identity(keys, "server"), f"--tls-client-ca={keys}/ca.crt")
    trust = f"--tls-ca={keys}/ca.crt"
    assert exit_code(programs, server, trust, *identity(keys, "client")) == 0
    assert exit_code(programs, server, trust, *identity(keys, "stranger")) == 6
    assert exit_code(programs, server, trust) == 6
    assert exit_code(programs, server, trust, identity(keys, "client")[0]) == 2


def test_tokens_are_checked_and_never_logged(programs):
    tokens = programs.new_file(".txt", "\ufeffsecret-one\r\n\r\n# Next year's:\r\nsecret-two")
    traced = os.environ | {"GRPC_VERBOSITY": "debug", "GRPC_TRACE": "http,api"}
    server = programs.server(f"--token-file={tokens}", env=traced)
    codes = {"secret-one": 0, "secret-two": 0, "secret-on": 9, "secret-one1": 9, "secret-six": 9}
    for token, code in codes.items():
        path = programs.new_file(".txt", token + "\n")
        assert exit_code(programs, server, f"--token-file={path}") == code
    assert exit_code(programs, server) == 9
    assert programs.pareto("health", f"--server={server.address}").finish().out == "serving\n"
    assert server.result(6) == "unauthenticated"
    assert "secret" not in server.log.read_text()


def test_client_flags_can_come_from_the_environment(programs, keys):
    token = programs.new_file(".txt", "secret")
    server = programs.server(*identity(keys, "server"), f"--token-file={token}")
    env = os.environ | {
        "PARETO_SERVER": server.address,
        "PARETO_TLS_CA": f"{keys}/ca.crt",
        "PARETO_TOKEN_FILE": str(token),
    }
    assert programs.solve(SMALL, env=env).finish().code == 0
    assert server.result() == "complete"


def test_token_needs_tls_or_a_flag_unless_the_address_is_plainly_local(programs):
    token = programs.new_file(".txt", "secret")
    server = programs.server(f"--token-file={token}")
    # The same server, in a spelling that the client does not take for loopback.
    server.address = server.address.replace("127.0.0.1", "[::ffff:127.0.0.1]")
    assert exit_code(programs, server, f"--token-file={token}") == 2
    direct = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    flags = f"--server={server.address}", f"--token-file={token}", "--allow-plaintext-token"
    assert programs.solve(SMALL, *flags, env=direct).finish().code == 0


def test_listening_beyond_loopback_needs_authentication_or_a_flag(programs, keys, tmp_path):
    # Each run names a missing certificate, so that none gets as far as listening.
    absent = [f"--tls-cert={tmp_path}/absent", f"--tls-key={tmp_path}/absent"]
    token = programs.new_file(".txt", "secret")

    def objection(address: str, *flags: str) -> str:
        arguments = f"--listen={address}", *absent, *flags
        return programs.pareto(*arguments, program=BIN / "paretod").finish().err

    for address in "0.0.0.0:0", "[::]:0", "127.0.0.1.invalid:0":
        assert "--allow-unauthenticated" in objection(address)
    assert "--allow-unauthenticated" in objection("0.0.0.0:0", "--allow-unauthenticated=false")
    for flag in (
        "--allow-unauthenticated",
        f"--token-file={token}",
        f"--tls-client-ca={keys}/ca.crt",
    ):
        assert "cannot read" in objection("0.0.0.0:0", flag)


def test_empty_variable_does_not_turn_protection_off(programs):
    for name in "PARETOD_TOKEN_FILE", "PARETOD_TLS_CERT", "PARETOD_TLS_CLIENT_CA":
        env = os.environ | {name: ""}
        run = programs.pareto("--listen=127.0.0.1:0", program=BIN / "paretod", env=env).finish()
        assert (run.code, f"{name}: it is empty" in run.err) == (2, True)


def test_server_does_not_start_with_bad_credentials(programs, keys):
    for flags, cause in [
        ([f"--token-file={programs.new_file('.txt')}"], "holds no token"),
        ([f"--token-file={programs.new_file('.txt', 'a secret')}"], "line 1 is no token"),
        ([identity(keys, "server")[0], identity(keys, "client")[1]], "do not match"),
        ([*identity(keys, "server"), f"--tls-client-ca={programs.new_file('.crt')}"], "PEM"),
    ]:
        run = programs.pareto("--listen=127.0.0.1:0", *flags, program=BIN / "paretod").finish()
        assert (run.code, cause in run.err, "secret" in run.err) == (1, True, False)
