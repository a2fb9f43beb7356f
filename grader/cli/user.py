"""`grader user`."""

from typing import Annotated

import typer

from grader.cli.running import Data, opened

app = typer.Typer(help="Manage accounts.", no_args_is_help=True)


@app.command()
def add(
    email: str,
    admin: Annotated[bool, typer.Option("--admin", help="A teacher of every course.")] = False,
    teacher: Annotated[bool, typer.Option("--teacher", help="May create courses and read the bundled bank.")] = False,
    name: Annotated[str | None, typer.Option(help="The person's name.")] = None,
    vouch: Annotated[bool, typer.Option("--vouch", help="The account's holder owns its address.")] = False,
    data: Data = None,
) -> None:
    """Make an account, and print its API token last. An account that exists gets one more token, and loses nothing."""
    from grader.accounts import administration, claims, tokens, users
    from grader.service.errors import SetupError

    with opened(data) as (_, database), database.writing() as db:
        user = users.find_or_create(db, email)
        user.name = name or user.name
        if (admin or teacher) and not vouch and (doubt := claims.doubt(user)):
            raise SetupError(f"{doubt.text()} If so, add --vouch.")
        administration.set_rights(db, user, is_teacher=teacher or None, is_admin=admin or None, vouch=vouch)
        secret = tokens.issue(db, user, "command line")[1]
    typer.echo(f"A new API token for {user.email}. It is shown only this once:\n{secret}")


@app.command()
def link(email: str, data: Data = None) -> None:
    """Print a link that sets an account's password: the way back in for an admin who forgot theirs."""
    from grader.accounts import links, users
    from grader.service.errors import SetupError

    with opened(data) as (settings, database), database.writing() as db:
        if (user := users.by_email(db, email)) is None:
            raise SetupError(f"No account has the address {email}.")
        [issued] = links.for_passwords(db, [user], None)
    address = (settings.public_url or "http://127.0.0.1:8000").rstrip("/")
    typer.echo(f"This works once, until {issued.expires_at:%Y-%m-%d}. Mend the host if the server is elsewhere:")
    typer.echo(address + issued.path)


@app.command()
def revoke(email: str, data: Data = None) -> None:
    """Revoke all of an account's API tokens."""
    from grader.accounts import tokens, users
    from grader.service.errors import SetupError

    with opened(data) as (_, database), database.writing() as db:
        if (user := users.by_email(db, email)) is None:
            raise SetupError(f"No account has the address {email}.")
        tokens.revoke_all(db, user)
    typer.echo(f"{user.email} has no tokens now.")


@app.command()
def close_demo(data: Data = None) -> None:
    """Lock the demo accounts, so that the server may listen beyond this machine. Their course stays."""
    from grader import demo

    with opened(data) as (_, database), database.writing() as db:
        demo.close(db)
    typer.echo("The demo accounts are locked.")
