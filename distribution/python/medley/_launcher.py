"""How Java is started. The command line waits for this module, so it imports only os."""

import os

from medley._errors import MedleyError

WINDOWS_OPTIONS = ["-XX:MaxRAMPercentage=75", "--enable-native-access=ALL-UNNAMED"]  # medley.cmd


def launcher() -> list[str]:
    here = os.path.dirname(os.path.realpath(__file__))
    # The second serves a checkout, as with pip install -e.
    for place in "home", "../../target/medley":
        home = os.path.normpath(os.path.join(here, place))
        jars = os.path.join(home, "lib")
        if os.path.isdir(jars):
            if os.name == "nt":
                # A shell would read the arguments on their way through medley.cmd.
                chosen = os.environ.get("JAVA_HOME")
                java = os.path.join(chosen, "bin", "java") if chosen else "java"
                options = [*WINDOWS_OPTIONS, *os.environ.get("JAVA_OPTS", "").split()]
                return [java, *options, "-cp", os.path.join(jars, "*"), "io.medley.cli.Main"]
            return ["/bin/sh", os.path.join(home, "bin", "medley")]
    raise MedleyError("this package has no jars: run ./medley in the checkout, and install again")


def environment() -> dict[str, str]:
    """Keeps the class archive out of site-packages, which is pip's and may be read-only."""
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return {"MEDLEY_CACHE": os.path.join(caches, "medley"), **os.environ}
