"""`grader serve`: run the web server and the workers."""

from contextlib import ExitStack
from typing import Annotated

import typer

from grader.cli.running import Data, background, opened, sending_heartbeats, stop_signal


def serve(
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    data: Data = None,
    workers: Annotated[
        int | None, typer.Option(min=0, help="Grading processes; 0 is the web server alone.", show_default="2 to 4")
    ] = None,
    demo: Annotated[
        bool, typer.Option("--demo", help="Add a demo course, and print its sign-in links and tokens.")
    ] = False,
) -> None:
    """Migrate the database, then run the web server and the workers."""
    stopping = stop_signal()

    from grader import demo as demo_course
    from grader.accounts.administration import offer_set_up
    from grader.service.http.runtime import Runtime
    from grader.web import exposure, server

    with opened(data) as (settings, database), ExitStack() as serving:
        host = server.resolve(host)
        public = exposure.is_public(settings, host)
        with database.reading() as db:
            exposure.check(db, settings, public=public, adding_demo=demo)
        listener = serving.enter_context(server.listen(host, port))
        serving.enter_context(sending_heartbeats(database, "public-web" if public else "web"))
        with database.writing() as db:
            logins = demo_course.set_up(db, settings.data_folder()) if demo else []
            set_up = None if demo else offer_set_up(db)
        processes = settings.concurrency if workers is None else workers
        with background(settings, database, stopping, processes=processes, scheduler=processes > 0) as wake:
            address = server.address_of(listener)
            typer.echo(f"automata-grader is at {address} (the API is described at {address}/docs). Ctrl-C stops it.")
            if logins:
                typer.echo("\nOpen the demo course in a browser:")
                for login in logins:
                    typer.echo(f"  as the {login.role}: {address}{login.link}")
                typer.echo(f"\nOr through the API, at {address}/api/v1/courses/{demo_course.COURSE}/problems")
                for login in logins:
                    typer.echo(f"  {login.role}'s token: {login.token}\n    also in {login.file}")
            if set_up:
                link = (settings.public_url or address).rstrip("/") + set_up.path
                typer.echo(f"\nThere is no admin yet. To become one, open this within a day:\n  {link}")
            server.serve(Runtime(settings, database, wake), listener, stopping)
