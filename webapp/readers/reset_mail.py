"""The email that lets a reader who has forgotten their password set another."""

import logging
import os
import smtplib
import ssl
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from email.headerregistry import Address
from email.message import EmailMessage
from email.utils import formatdate, make_msgid
from typing import Final

from indexer.archive import Settings
from webapp.translations import _

_TIMEOUT_SECONDS: Final = 20
_SECURE_PORTS: Final = {"tls": 465, "starttls": 587}

log = logging.getLogger(__name__)
# Mail is sent in the background. Otherwise a slow response would show that an address is known.
_senders = ThreadPoolExecutor(2, "mail")


def send_reset_mail(settings: Settings, recipient: str, links: Sequence[tuple[str, str]]) -> None:
    """Queue a mail of password links. `links` has the name and the link of each account."""
    site, sender = " ".join(settings.site.name.split()), settings.readers.mail_from
    paragraphs = [
        _(
            "Somebody asked to set a new password at %(site)s. If it was you, follow the link "
            "below. It works once, within an hour.",
            site=site,
        ),
        *(_("For the account %(name)s:", name=name) + f"\n{link}" for name, link in links),
        _("If it was not you, do nothing. Your password stays as it is."),
    ]
    message = EmailMessage()
    message["Subject"] = _("A new password for %(site)s", site=site)
    message["From"] = Address(site, *sender.split("@"))
    message["To"] = Address("", *recipient.split("@"))
    message["Date"] = formatdate(usegmt=True)
    message["Message-ID"] = make_msgid(domain=sender.partition("@")[2])
    message["Auto-Submitted"] = "auto-generated"
    message.set_content("\n\n".join(paragraphs), cte="quoted-printable")
    _senders.submit(_send, settings, message)


def _send(settings: Settings, message: EmailMessage) -> None:
    """Send a message by SMTP. A failure is only logged, since the request is over by now."""
    host, security = settings.readers.smtp_host, settings.readers.smtp_security
    port = settings.readers.smtp_port or _SECURE_PORTS.get(security, smtplib.SMTP_PORT)
    try:
        context = ssl.create_default_context()  # smtplib's own would accept any certificate
        with (
            smtplib.SMTP_SSL(host, port, timeout=_TIMEOUT_SECONDS, context=context)
            if security == "tls"
            else smtplib.SMTP(host, port, timeout=_TIMEOUT_SECONDS)
        ) as server:
            if security == "starttls":
                server.starttls(context=context)
            if user := os.environ.get("BACKNUMBER_SMTP_USERNAME"):
                server.login(user, os.environ.get("BACKNUMBER_SMTP_PASSWORD", ""))
            server.send_message(message)
    except (OSError, ValueError) as error:
        log.error("mail was not sent", extra={"smtp_host": host, "cause": repr(error)})
