using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>The same samples as NumPy, SciPy, openpyxl and xlwt save them, and as C3D by its specification.</summary>
public sealed class LabFiles : IDisposable
{
    public const int Rows = 80;

    private readonly Scratch _scratch = new();

    public LabFiles() =>
        Values = [
            .. Child
                .SciPy(
                    $$"""
                    import datetime, openpyxl, os, scipy.io, scipy.io.wavfile, struct, xlwt
                    os.chdir('{{_scratch.Folder}}')
                    emg = np.random.default_rng(0).integers(0, 200, ({{Rows}}, 3))
                    labels = ['rest'] * 40 + ['Hand close'] * 40

                    for name, array in dict(rows=emg * 1., columns=np.asfortranarray(emg), across=emg.T.copy().astype('>i2'), half=emg.astype('f2'),
                                            padded=emg[None], cube=np.stack([emg, emg]), objects=emg.astype(object)).items():
                        np.save(name, array)
                    np.savez('words', emg=emg, label=labels, fs=500, notes=dict(a=1))
                    np.savez_compressed('cues', emg=emg.astype('u1'), cue=np.arange(80) // 40, labels=['rest', 'Hand close'], rate_hz=500)
                    np.savez_compressed('bomb', emg=np.zeros((5_000_000, 8), 'u1'))
                    scipy.io.savemat('epochs.mat', dict(EEG=dict(nbchan=3, srate=500, data=emg.reshape(2, 40, 3).T, times=emg)))
                    scipy.io.savemat('cube.mat', dict(trials=emg.reshape(2, 40, 3), alltimes=np.zeros((40, 2))))

                    for kind in 'u1', 'i2', 'i4', 'f4', 'f8':
                        scipy.io.wavfile.write(f'{kind}.wav', 500, emg.astype(kind))
                    form = struct.pack('<HHIIHHHHI', 0xFFFE, 3, 500, 6000, 12, 32, 22, 32, 0) + bytes.fromhex('0300000000001000800000aa00389b71')
                    body = b'WAVEfmt ' + struct.pack('<I', 40) + form + b'LIST\5\0\0\0INFOx\0data' + struct.pack('<I', 960) + emg.astype('<f4').tobytes()
                    open('extensible.wav', 'wb').write(b'RIFF' + struct.pack('<I', len(body)) + body)
                    assert (scipy.io.wavfile.read('extensible.wav')[1] == emg).all()

                    table = [['Time (s)', 'Flexor (mV)', 'Extensor (mV)', 'Biceps (mV)', 'Label']] + [[at / 500, *row, labels[at]] for at, row in enumerate(emg.tolist())]
                    def book(name, rows):
                        made = openpyxl.Workbook()
                        made.active.append(['Cover', 1])
                        sheet = made.create_sheet()
                        for row in rows:
                            sheet.append(row)
                        made.save(name)
                    book('plain.xlsx', table)
                    book('titled.xlsx', [['Trial 3; left arm'], [], *([None, None, *row[:2], None, *row[2:]] for row in table[:30] + [[]] + table[30:])])
                    book('remark.xlsx', [['Sampling rate', 500], [], *([None, None, *row[1:]] for row in table)])
                    book('texts.xlsx', [[str(cell).replace('.', ',') for cell in row] for row in table])
                    book('pasted.xlsx', [[','.join(map(str, row))] for row in table])
                    book('dated.xlsx', [['Waktu', *table[0][1:]], *([datetime.datetime(2024, 5, 1, 9) + datetime.timedelta(seconds=row[0]), *row[1:]] for row in table[1:])])
                    book('broken.xlsx', [['Title'], [], *table[:50], [0.098, 1, 'oops', 3, 'rest'], *table[51:]])
                    old = xlwt.Workbook()
                    sheet = old.add_sheet('EMG')
                    for at, row in enumerate(table):
                        for column, cell in enumerate(row):
                            sheet.write(at + 2, column + 1, cell)
                    old.save('old.xls')

                    def c3d(name, processor, is_float, offset=0):
                        order = '>' if processor == 86 else '<'
                        def words(*values):
                            return np.array(values).astype(order + 'u2').tobytes()
                        def reals(*values):
                            plain = (np.array(values) * (4 if processor == 85 else 1)).astype(order + 'f4')
                            return plain.view('u2').reshape(-1, 2)[:, ::-1].tobytes() if processor == 85 else plain.tobytes()
                        def record(group, name, body=b''):
                            return struct.pack('bb', len(name), group) + name.encode() + words(len(body) + 3) + body + b'\0'
                        def texts(*values):
                            return bytes([255, 2, 8, len(values)]) + ''.join(value.ljust(8) for value in values).encode()
                        parameters = b''.join([
                            bytes([1, 80, 1, processor]), record(-2, 'ANALOG'), record(2, 'USED', b'\2\0' + words(4)),
                            record(2, 'LABELS', texts('Fz1', 'Flexor', 'Extensor', 'Biceps')), record(2, 'UNITS', texts('N', 'mV', 'mV', 'mV')),
                            record(2, 'SCALE', b'\4\1\4' + reals(1, 0.25, 0.25, 0.25)), record(2, 'GEN_SCALE', b'\4\0' + reals(2)),
                            record(2, 'OFFSET', b'\2\1\4' + words(*[offset] * 4)), record(2, 'FORMAT', texts('UNSIGNED' if offset > 32767 else 'SIGNED'))])
                        head = bytes([2, 80]) + words(1, 20, 1, 16, 0) + reals(-1 if is_float else 1) + words(3, 5) + reals(100)
                        records = np.c_[np.full((16, 4), 7), (2 * np.c_[emg[::-1, 0], emg] + offset).reshape(16, 20)]
                        open(name, 'wb').write(head.ljust(512, b'\0') + parameters.ljust(512, b'\0') + (reals if is_float else words)(*records.ravel()))
                    c3d('intel.c3d', 84, True)
                    c3d('unsigned.c3d', 84, False, 32768)
                    c3d('dec.c3d', 85, True, 2048)
                    c3d('mips.c3d', 86, False, -100)
                    print(*emg.ravel())
                    """
                )
                .Select(value => (float)value),
        ];

    /// <summary>Three channels, frame after frame.</summary>
    public IReadOnlyList<float> Values { get; }

    public string this[string name] => _scratch[name];

    public void Dispose() => _scratch.Dispose();
}
