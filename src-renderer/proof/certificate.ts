/** The files of a certificate as one SMT-LIB script. */
import { download } from '../ui/files.ts';

export type CertificateFiles = readonly { readonly name: string; readonly text: string }[];

export function downloadCertificate(projectName: string, files: CertificateFiles): void {
  const parts = files.map(({ name, text }) =>
    name.endsWith('.smt2')
      ? `; ${name}\n${text}(reset)\n`
      : text.replace(/^(?=.)/gm, '; ').replace('Every .smt2 file here', 'Every check below'),
  );
  download(`${projectName} certificate`, 'smt2', parts.join('\n'));
}
