"""Add drafts, departures and delivery holds, and keep more about problems, uploads and the LMS"""

import json

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_LAST_SAID_BY_THE_ROSTER = """
    launched_at IS NULL OR launched_at < (SELECT surveyed_at FROM lti_contexts c WHERE c.id = context_id)
"""
_COMINGS_AND_GOINGS = """
    SELECT id, course_id, subject_id, key, params FROM audit_entries a
    WHERE key IN (
        'audit.lti-left', 'audit.lti-role', 'audit.member-added', 'audit.role-changed', 'audit.member-removed'
    )
    AND NOT EXISTS (SELECT 1 FROM members m WHERE m.course_id = a.course_id AND m.user_id = a.subject_id)
    ORDER BY id
"""
_DEPARTURE = """
    INSERT INTO departures (id, created_at, course_id, user_id)
    SELECT id, created_at, course_id, subject_id FROM audit_entries a
    WHERE id = :id AND (
        EXISTS (SELECT 1 FROM submissions s WHERE s.course_id = a.course_id AND s.user_id = a.subject_id)
        OR EXISTS (
            SELECT 1 FROM overrides o JOIN assignments w ON w.id = o.assignment_id
            WHERE w.course_id = a.course_id AND o.user_id = a.subject_id
        )
    )
"""
# Their grades go on to the LMS course that they left, where only one can have been it.
_ENDED_ENROLMENTS = """
    INSERT INTO lti_enrolments (id, created_at, context_id, user_id)
    SELECT d.id, d.created_at, min(c.id), d.user_id FROM departures d
    JOIN lti_identities i ON i.user_id = d.user_id
    JOIN lti_contexts c ON c.course_id = d.course_id AND c.platform_id = i.platform_id AND c.created_at < d.created_at
    WHERE NOT EXISTS (SELECT 1 FROM lti_enrolments e WHERE e.context_id = c.id AND e.user_id = d.user_id)
    AND NOT EXISTS (SELECT 1 FROM audit_entries a WHERE a.course_id = d.course_id AND a.key = 'audit.lti-unlinked')
    GROUP BY d.id, d.created_at, d.user_id HAVING count(*) = 1
"""
# A skipped file's content was not stored. The name is what follows the path's last slash.
_NAMES_AND_REASONS = """
    UPDATE uploaded_files SET
        reason = CASE WHEN skipped IS NULL THEN 'earlier-release' ELSE 'not-kept' END,
        name = substr(path, length(rtrim(path, replace(path, '/', ''))) + 1)
"""


def upgrade() -> None:
    _keep_roles_and_departures()
    _keep_comments_of_problems()
    _add_drafts()
    _note_checks_of_problems()
    _add_delivery_holds()
    _keep_matches_of_uploaded_files()


def _keep_roles_and_departures() -> None:
    """Keep an LMS's two words on a role apart, keep students who have left, and note grades that differ there."""
    op.create_table(
        "departures",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("course_id", sa.Text(), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["course_id"], ["courses.id"], name=op.f("fk_departures_course_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_departures_user_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_departures")),
        sa.UniqueConstraint("course_id", "user_id", name=op.f("uq_departures_course_id_user_id")),
    )
    op.create_index(op.f("ix_departures_user_id"), "departures", ["user_id"])
    with op.batch_alter_table("lti_enrolments") as table:
        table.alter_column("role", existing_type=sa.Text(), nullable=True)
        table.add_column(sa.Column("launch_role", sa.Text(), nullable=True))
        table.add_column(sa.Column("roster_role", sa.Text(), nullable=True))
    op.add_column("lti_scores", sa.Column("differs", sa.Boolean(), server_default=sa.false(), nullable=False))
    op.add_column("lti_scores", sa.Column("lms_score", sa.Double(), nullable=True))

    op.execute(f"UPDATE lti_enrolments SET roster_role = role WHERE {_LAST_SAID_BY_THE_ROSTER}")
    op.execute("UPDATE lti_enrolments SET launch_role = role WHERE roster_role IS NULL")
    for entry_id in _students_whom_an_lms_removed():
        op.get_bind().execute(sa.text(_DEPARTURE), {"id": entry_id})
    op.execute(_ENDED_ENROLMENTS)


def _students_whom_an_lms_removed() -> list[str]:
    """The ids of the log's entries for their leaving. The log names every role but that of a new student."""
    staff: set[tuple[str, str]] = set()
    left: dict[tuple[str, str], str] = {}
    for entry_id, course_id, user_id, key, params in op.get_bind().execute(sa.text(_COMINGS_AND_GOINGS)):
        who = course_id, user_id
        left.pop(who, None)
        if key == "audit.lti-left" and who not in staff:
            left[who] = entry_id
        staff.discard(who)
        if json.loads(params).get("role", "role-student") != "role-student":
            staff.add(who)
    return list(left.values())


def _keep_comments_of_problems() -> None:
    op.add_column("import_items", sa.Column("toml", sa.Text(), nullable=True))
    op.add_column("problem_versions", sa.Column("toml", sa.Text(), nullable=True))


def _add_drafts() -> None:
    op.create_table(
        "drafts",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("user_id", sa.Text(), nullable=False),
        sa.Column("problem_id", sa.Text(), nullable=False),
        sa.Column("variant", sa.Integer(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("editor", sa.Text(), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("writer", sa.Text(), nullable=True),
        sa.Column("saved_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["problem_id"], ["problems.id"], name=op.f("fk_drafts_problem_id"), ondelete="CASCADE"),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_drafts_user_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_drafts")),
        sa.UniqueConstraint("user_id", "problem_id", "variant", name=op.f("uq_drafts_user_id_problem_id_variant")),
    )
    with op.batch_alter_table("drafts", schema=None) as batch_op:
        batch_op.create_index(batch_op.f("ix_drafts_problem_id"), ["problem_id"], unique=False)


def _note_checks_of_problems() -> None:
    """Note which engine last checked a problem's version, and what it found."""
    op.add_column("problem_versions", sa.Column("checked_by", sa.Text(), nullable=True))
    op.add_column("problem_versions", sa.Column("fault_records", sa.Text(), nullable=True))


def _add_delivery_holds() -> None:
    op.create_table(
        "delivery_holds",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_delivery_holds")),
    )


def _keep_matches_of_uploaded_files() -> None:
    """Keep each uploaded file's name, and why it has its problem."""
    for name in ("name", "reason", "suggestion"):
        op.add_column("uploaded_files", sa.Column(name, sa.Text(), nullable=True))
    op.execute(_NAMES_AND_REASONS)
    with op.batch_alter_table("uploaded_files") as batch:
        batch.alter_column("name", existing_type=sa.Text(), nullable=False)
        batch.alter_column("reason", existing_type=sa.Text(), nullable=False)
