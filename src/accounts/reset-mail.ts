import type { Settings } from '../settings/settings';

export const RESET_MINUTES = 30;

function textOf(token: string, pageUrl: string | undefined): string {
  const link = pageUrl === undefined ? undefined : new URL(pageUrl);
  link?.searchParams.set('token', token);
  return [
    'Someone asked to reset the password of your account.',
    link ? 'To choose a new one, open this link:' : 'To choose a new one, use this token:',
    '',
    link?.href ?? token,
    '',
    `It works once, within ${RESET_MINUTES} minutes.`,
    'If you did not ask for it, you need not do anything.',
    '',
  ].join('\n');
}

export async function mailResetToken(
  { smtpUrl, mailFrom, passwordResetUrl }: Settings,
  address: string,
  token: string,
): Promise<void> {
  const { createTransport } = await import('nodemailer');
  // As text, an address with a comma in it would be read as two.
  const to = { name: '', address };
  await createTransport(smtpUrl as string).sendMail({
    from: mailFrom,
    to,
    subject: 'Reset your password',
    text: textOf(token, passwordResetUrl),
  });
}
