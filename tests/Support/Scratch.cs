using System.Globalization;
using System.Text;

namespace ProstheticController.Tests.Support;

/// <summary>A temporary folder for one test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("prosthetic-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public string WriteRecording(string name, float[] frames, int channels) =>
        Write(
            name,
            string.Concat(
                frames
                    .Chunk(channels)
                    .Select(frame =>
                        string.Join(',', frame.Select(v => v.ToString(CultureInfo.InvariantCulture))) + "\n"
                    )
            )
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
