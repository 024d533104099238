"""geo-es app"""

from argparse import Namespace

from geo_es.app.server import serve


def run(options: Namespace) -> None:
    serve(options.host, options.port, open_browser=not options.no_browser)
