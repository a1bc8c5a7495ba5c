using System.IO.Compression;
using ProstheticController.Recordings.Mat;

namespace ProstheticController.Recordings.NumPy;

/// <summary>The arrays of an <c>.npz</c> file, or the one of an <c>.npy</c>, as the variables that a MAT file would have.</summary>
internal sealed class NumPyFile : IMatFile
{
    private const string Ending = ".npy";

    private readonly Stream _stream;
    private readonly UnpackedVariables _unpacked;
    private readonly Dictionary<string, MatArray> _arrays = [];

    /// <exception cref="InputException">It is damaged, or has no plain array.</exception>
    public NumPyFile(InputFile file, Action<string> note)
    {
        (_stream, _unpacked) = (file.Open(), new(file));
        try
        {
            List<string> others = [];
            foreach ((string name, Stream content) in Parts(file))
            {
                if (NpyArray.Read(name, content, _unpacked, file.Name) is { } array)
                {
                    _arrays[name] = array;
                }
                else
                {
                    others.Add(name);
                }
            }

            if (_arrays.Count == 0)
            {
                throw new InputException(
                    $"{file.Name}: has Python objects, records or complex numbers, which are not read",
                    "save a plain array of numbers, a column for each channel"
                );
            }

            if (others.Count > 0)
            {
                note(
                    $"{file.Name}: passed over {InputException.Quote(string.Join(", ", others))}, as no plain array of numbers or words"
                );
            }

            // Cues that are numbers may have their names in a short list beside them.
            if (
                Read("cue") is { Words: [] } cue
                && Read("labels") is { Words: [_, ..] words, Numbers: { Count: <= Limits.Columns } codes }
                && codes.Count != cue.Numbers!.Count
            )
            {
                _arrays["cue"] = cue with
                {
                    Words = [.. codes.Read(0, (int)codes.Count).Select(code => words[(int)code])],
                };
                _arrays.Remove("labels");
            }
        }
        catch (Exception error)
        {
            Dispose();
            if (error is InvalidDataException or IOException or NotSupportedException)
            {
                throw new InputException(
                    $"{file.Name}: is a NumPy file that is damaged or cut short",
                    "copy or save it again",
                    error
                );
            }

            throw;
        }
    }

    public IEnumerable<string> Names => _arrays.Keys;

    public static bool Begins(InputFile file) => NpyArray.Begins(file.Head()) || Archive.Holds(file, IsArray);

    public MatArray? Read(string name) => _arrays.GetValueOrDefault(name);

    public void Dispose()
    {
        _unpacked.Dispose();
        _stream.Dispose();
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Ending, StringComparison.Ordinal);

    private List<(string Name, Stream Content)> Parts(InputFile file)
    {
        using ZipArchive? archive = Archive.OfRecording(file, _stream);
        return archive is null
            ? [("array", _stream)]
            :
            [
                .. archive
                    .Entries.Where(IsArray)
                    .Select(entry =>
                        (
                            entry.FullName[..^Ending.Length],
                            _unpacked.Add(entry.Length, into => Archive.Extract(entry, into))
                        )
                    ),
            ];
    }
}
