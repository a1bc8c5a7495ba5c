using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Recordings;

/// <summary>MAT files that unpack to far more than their size, and one signal in every kind of HDF5 chunk.</summary>
public sealed class LargeMatFiles : IDisposable
{
    private readonly Scratch _scratch = new();

    public LargeMatFiles() =>
        Child.SciPy(
            $$"""
            import h5py, os, scipy.io, struct, zlib
            os.chdir('{{_scratch.Folder}}')
            def save(path, stored={}, libver='earliest', **options):
                with h5py.File(path, 'w', userblock_size=512, libver=libver) as file:
                    emg = file.create_dataset('emg', **options)
                    for corner, content in stored.items():
                        emg.id.write_direct_chunk(corner, content)
                with open(path, 'r+b') as file:
                    file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')
            def zeros(megabytes, head=b''):
                packer = zlib.compressobj(1)
                return packer.compress(head) + b''.join(packer.compress(bytes(1 << 20)) for _ in range(megabytes)) + packer.flush()

            packed = dict(dtype='f8', compression='gzip')
            save('one-chunk.mat', {(0, 0): zeros(128)}, shape=(8, 1 << 21), chunks=(8, 1 << 21), **packed)
            save('lying-chunk.mat', {(0, 0): zeros(128)}, shape=(8, 1 << 13), chunks=(8, 1 << 13), **packed)
            one = zeros(1)
            save('many-chunks.mat', {(0, at << 14): one for at in range(300)}, shape=(8, 300 << 14), chunks=(8, 1 << 14), **packed)
            save('unwritten.mat', shape=(8, 1 << 30), chunks=(8, 1 << 10), **packed)

            values = 300 << 20
            head = struct.pack('<IIIIIIIIiiHH4sII', 14, 48 + values, 6, 8, 6, 0, 5, 8, values // 64, 8, 1, 3, b'emg', 9, values)
            variable = zeros(300, head)
            with open('version-7.mat', 'wb') as file:
                file.write(b'MATLAB 5.0 MAT-file'.ljust(124) + b'\0\1IM' + struct.pack('<II', 15, len(variable)) + variable)

            emg = np.random.default_rng(0).integers(-999, 999, (3, 150_000))
            scipy.io.savemat('signal.mat', dict(emg=emg.T.astype('f8')))
            save('contiguous.mat', data=emg)
            save('channel-chunks.mat', data=emg, chunks=(1, 150_000), compression='gzip')
            save('uneven-chunks.mat', data=emg, chunks=(2, 7001), compression='gzip', shuffle=True, fletcher32=True)
            save('newest.mat', libver='latest', data=emg, chunks=(3, 999), compression='gzip')
            """
        );

    public string this[string name] => _scratch[name];

    public void Dispose() => _scratch.Dispose();
}
