"""Values as JFLAP 7 files. What JFLAP cannot say is rebuilt into something equivalent that it can, or refused."""
