"""`grader user`: manage accounts."""

from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.files import NewFile, new_private_file
from grader.cli.running import Data, opened
from grader.cli.terminal import say

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

    from grader.accounts.tables import User

Account = Annotated[str, typer.Argument(help="Its e-mail address, or its id.")]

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
    from grader.accounts import administration, tokens, unconfirmed, users
    from grader.service.errors import SetupError

    with opened(data) as (_, database), database.writing() as db:
        user = users.find_or_create(db, email)
        user.name = name or user.name
        if (admin or teacher) and not vouch and (doubt := unconfirmed.reason(user)):
            raise SetupError(f"{doubt.text()} If so, add --vouch.")
        administration.set_rights(db, user, is_teacher=teacher or None, is_admin=admin or None, vouch=vouch)
        secret = tokens.issue(db, user, "command line")[1]
    typer.echo(f"A new API token for {user.email}. It is shown only this once:\n{secret}")


@app.command()
def link(email: str, data: Data = None) -> None:
    """Print a link that sets an account's password: the way back in for an admin who forgot theirs."""
    from grader.accounts import links

    with opened(data) as (settings, database), database.writing() as db:
        user = _account(db, email)
        [issued] = links.for_passwords(db, [user], None)
    address = (settings.public_url or "http://127.0.0.1:8000").rstrip("/")
    typer.echo(f"This works once, until {issued.expires_at:%Y-%m-%d}. Mend the host if the server is elsewhere:")
    typer.echo(address + issued.path)


@app.command()
def revoke(email: str, data: Data = None) -> None:
    """Revoke all of an account's API tokens."""
    from grader.accounts import tokens

    with opened(data) as (_, database), database.writing() as db:
        user = _account(db, email)
        tokens.revoke_all(db, user)
    typer.echo(f"{user.email} has no tokens now.")


@app.command()
def export(account: Account, file: NewFile, data: Data = None) -> None:
    """Write all that is stored of one person to a zip."""
    from grader.privacy import exporting

    with opened(data) as (_, database), database.reading() as db:
        user = _account(db, account)
        with new_private_file(file) as output:
            exporting.export(db, user, output, user.language or "en")
    typer.echo("Exported. The file includes feedback that is still hidden from its subject.", err=True)


@app.command()
def erase(
    account: Account, yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False, data: Data = None
) -> None:
    """Delete an account with its submissions, grades and every other record of it, for good."""
    from grader.privacy import erasing, personal_data, uploads

    with opened(data) as (_, database):
        with database.reading() as db:
            user = _account(db, account)
            count, courses = (
                sum(each.count(db) for each in personal_data.rows_of(db, user)),
                personal_data.course_ids(db, user),
            )
            say(f"{user.shown_name} ({user.email or user.id}) has {count} records.")
            for file in uploads.uploaded_files(db, user, courses):
                say(f"Among them, by name alone, is the uploaded file {file.path}")
            for file in uploads.doubtful_files(db, user, courses):
                say(f"This uploaded file may be a namesake's, and stays: {file.path}")
        if not yes:
            typer.confirm("Erase them for good?", abort=True)
        with database.writing() as db:
            erasing.erase(db, _account(db, user.id), None)
    typer.echo("Erased.")


@app.command()
def close_demo(data: Data = None) -> None:
    """Lock the demo accounts, so that the server may listen beyond this machine. Their course stays."""
    from grader import demo

    with opened(data) as (_, database), database.writing() as db:
        demo.close(db)
    typer.echo("The demo accounts are locked.")


def _account(db: "Session", named: str) -> "User":
    from grader.accounts import users
    from grader.accounts.tables import User
    from grader.service.errors import SetupError

    if (user := users.by_email(db, named) if "@" in named else db.get(User, named)) is None:
        raise SetupError(f"No account has the {'address' if '@' in named else 'id'} {named}.")
    return user
