"""The nginx configuration of docs/deployment.md, with only its ports, name and paths changed."""

import ssl
import subprocess
from contextlib import suppress

import httpx
from sqlalchemy import select

from grader.accounts.secrets import digest
from grader.accounts.tables import LoginAttempt
from tests.docs.test_examples import blocks
from tests.service.classroom import ok, refusal
from tests.service.programs import eventually, free_port, program


def start_nginx(site, plain, secure):
    folder, [config] = site.folder, blocks("docs/deployment.md", "nginx")
    certificate = [
        "req",
        "-x509",
        "-newkey",
        "ec",
        "-pkeyopt",
        "ec_paramgen_curve:P-256",
        "-nodes",
        "-subj",
        "/CN=test",
    ]
    certificate += ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "privkey.pem", "-out", "fullchain.pem"]
    subprocess.run([program("openssl"), *certificate], cwd=folder, check=True, capture_output=True)
    here = {
        "listen 80": f"listen 127.0.0.1:{plain}",
        "listen 443": f"listen 127.0.0.1:{secure}",
        "https://grader.example.org": f"https://127.0.0.1:{secure}",
        "server 127.0.0.1:8000": f"server {site.url.removeprefix('http://')}",
        "/etc/ssl/grader": str(folder),
        "/var/log/nginx": str(folder),
    }
    for there, local in here.items():
        assert there in config
        config = config.replace(there, local)
    scratch = "".join(f"{use}_temp_path {folder};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    main = f"daemon off; master_process off; pid {folder}/pid; events {{}} http {{ {scratch}\n{config} }}"
    (folder / "nginx.conf").write_text(main)
    return site.start(program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf")


def test_the_service_works_through_it_and_its_logs_hold_no_link(embedded_site):
    site, plain, secure = embedded_site, free_port(), free_port()
    public = f"https://127.0.0.1:{secure}"
    link = site.serve("--workers", "0", GRADER_PUBLIC_URL=public).wait_to_print(r"https://\S+/set-up/(\S+)\n")
    nginx = start_nginx(site, plain, secure)
    trust = ssl.create_default_context(cafile=site.folder / "fullchain.pem")
    transport = httpx.HTTPTransport(verify=trust, local_address="127.0.0.2")
    with httpx.Client(base_url=public, transport=transport, timeout=90, trust_env=False) as browser:

        def redirect():
            assert nginx.popen.poll() is None, nginx.output
            with suppress(httpx.ConnectError):
                return browser.get(f"http://127.0.0.1:{plain}/sign-in").headers["location"]

        assert eventually(redirect, "nginx") == f"{public}/sign-in"
        page = browser.get(link[0].strip(), params={"hint": "private"})
        assert page.status_code == 200 and "strict-transport-security" in page.headers
        admin = {"email": "admin@example.org", "password": "a pumping lemma"}
        assert browser.post("/api/v1/set-up", json={"link": link[1], "name": "Admin", **admin}).is_success
        assert "__Host-grader-session" in browser.cookies and ok(browser.get("/api/v1/me?hint=private"))["is_admin"]

        too_large = browser.post("/api/v1/session", content=bytes(site.settings.max_body_bytes + 1))
        assert refusal(too_large, 413)["code"] == "request-too-large"
        browser.cookies.clear()  # A browser that has signed in is counted by its cookie, and not by its address.
        claimed = {"X-Forwarded-For": "127.0.0.3"}
        refusal(browser.post("/api/v1/session", json=admin | {"password": "wrong"}, headers=claimed), 401)
    with site.database.reading() as db:
        assert db.scalars(select(LoginAttempt.client)).all() == [digest("127.0.0.2")]
    logged = "".join(file.read_text() for file in site.folder.glob("grader*.log"))
    assert "GET /set-up/- 200" in logged and "GET /api/v1/me 200" in logged
    assert link[1] not in logged and "private" not in logged
