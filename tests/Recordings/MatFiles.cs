using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>MAT files that SciPy has written.</summary>
public sealed class MatFiles : IDisposable
{
    private readonly Scratch _scratch = new();

    public MatFiles() =>
        Child.SciPy(
            $$"""
            import h5py, os, scipy.io
            os.chdir('{{_scratch.Folder}}')
            random = np.random.default_rng(0)
            ninapro = dict(emg=random.normal(size=(6, 2)).astype('f4'), acc=random.normal(size=(6, 3)), glove=random.integers(-9, 200, (6, 2)).astype('i2'), frequency=200,
                           restimulus=np.array([0, 7, 7, 7, 7, 0], 'u1'), rerepetition=np.c_[[0, 1, 1, 2, 2, 0]], name='text')
            scipy.io.savemat('plain.mat', ninapro)
            scipy.io.savemat('packed.mat', ninapro, do_compression=True)
            scipy.io.savemat('session.mat', dict(recSession=dict(sF=200, cT=0.01, rT=0.01, mov=np.array(['Open', 'Close'], dtype=object), tdata=random.normal(size=(4, 2, 2)))))
            scipy.io.savemat('other.mat', dict(signal=np.eye(3)))
            scipy.io.savemat('wide.mat', dict(emg=np.zeros((5000, 5000), 'u1')), do_compression=True)
            two = random.normal(size=(64, 2)).astype('f4')
            steps = np.arange(64) // 32
            scipy.io.savemat('two.mat', dict(emg=two))
            scipy.io.savemat('relabel.mat', dict(emg=two, label=steps + 5, relabel=steps + 1, Fs=500))
            scipy.io.savemat('lone.mat', dict(trial=dict(data=np.c_[np.arange(64) % 16, two].T, fs=500, labels=steps + 1), gains=np.eye(3)))
            scipy.io.savemat('timed.mat', dict(t=np.arange(64) / 500, left=two[:, 0], right=two[:, 1], label=steps + 1))
            scipy.io.savemat('several.mat', dict(raw=two, filtered=two))
            padded = np.zeros((6, 80))
            padded[:2, :64], padded[2:5, :32], padded[5] = two.T, np.arange(32), 1
            rates = np.array([500, 500, 250, 250, 250, 625.])
            times = np.arange(80) / rates[:, None] * (np.arange(80) < rates[:, None] * 0.128)
            scipy.io.savemat('emgworks.mat', dict(Channels=np.array(['A: EMG 1', 'B: EMG 2', 'A: ACC.X 1', 'A: ACC.Y 1', 'A: ACC.Z 1', 'Box: Analog']), Fs=rates[:, None], Time=times, Data=padded))
            for exercise, first in (1, 1), (2, 1), (3, 18):
                scipy.io.savemat(f'exercise{exercise}.mat', dict(emg=two, restimulus=steps * first, exercise=exercise, frequency=500))

            def save_hdf(path, variables):
                def add(group, name, value):
                    if isinstance(value, dict):
                        inner = group.create_group(name)
                        return [add(inner, *field) for field in value.items()]
                    if isinstance(value, list):
                        cells = [add(file.require_group('#refs#'), text, text).ref for text in value]
                        return group.create_dataset(name, data=[cells], dtype=h5py.ref_dtype)
                    is_text = isinstance(value, str)
                    data = np.atleast_2d(np.array([*map(ord, value)], 'u2') if is_text else value).T
                    made = group.create_dataset(name, data=data, **(dict(compression='gzip', chunks=(1, 24)) if data.shape[-1] > 24 else dict()))
                    made.attrs['MATLAB_class'] = np.bytes_('char' if is_text else 'double')
                    return made
                with h5py.File(path, 'w', userblock_size=512) as file:
                    for variable in variables.items():
                        add(file, *variable)
                with open(path, 'r+b') as file:
                    file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
            save_hdf('hdf.mat', dict(emg=two, relabel=np.c_[steps + 1].astype('i2'), frequency=500.))
            save_hdf('hdf-session.mat', dict(recSession=dict(sF=200., cT=0.01, rT=0.01, mov=['Open', 'Close'], tdata=scipy.io.loadmat('session.mat')['recSession']['tdata'][0, 0])))
            deep = 1
            for _ in range(20):
                deep = dict(inner=deep)
            scipy.io.savemat('deep.mat', dict(recSession=deep))
            """
        );

    public string this[string name] => _scratch[name];

    public void Dispose() => _scratch.Dispose();
}
