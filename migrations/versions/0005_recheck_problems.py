"""Note which engine last checked a problem's version, and what it found"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.add_column("problem_versions", sa.Column("checked_by", sa.Text(), nullable=True))
    op.add_column("problem_versions", sa.Column("fault_records", sa.Text(), nullable=True))
