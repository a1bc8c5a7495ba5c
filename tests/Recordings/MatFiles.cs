using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>MAT files that SciPy has written.</summary>
public sealed class MatFiles : IDisposable
{
    private readonly Scratch _scratch = new();

    public MatFiles() =>
        Child.SciPy(
            $$"""
            import os, scipy.io
            os.chdir('{{_scratch.Folder}}')
            random = np.random.default_rng(0)
            ninapro = dict(emg=random.normal(size=(6, 2)).astype('f4'), acc=random.normal(size=(6, 3)), glove=random.integers(-9, 200, (6, 2)).astype('i2'), frequency=200,
                           restimulus=np.array([0, 7, 7, 7, 7, 0], 'u1'), rerepetition=np.c_[[0, 1, 1, 2, 2, 0]], name='text')
            scipy.io.savemat('plain.mat', ninapro)
            scipy.io.savemat('packed.mat', ninapro, do_compression=True)
            scipy.io.savemat('session.mat', dict(recSession=dict(sF=200, cT=0.01, rT=0.01, mov=np.array(['Open', 'Close'], dtype=object), tdata=random.normal(size=(4, 2, 2)))))
            scipy.io.savemat('other.mat', dict(signal=np.eye(3)))
            scipy.io.savemat('wide.mat', dict(emg=np.zeros((2, 5000))))
            deep = 1
            for _ in range(20):
                deep = dict(inner=deep)
            scipy.io.savemat('deep.mat', dict(recSession=deep))
            """
        );

    public string this[string name] => _scratch[name];

    public void Dispose() => _scratch.Dispose();
}
