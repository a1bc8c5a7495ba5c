using System.Runtime.InteropServices;
using ProstheticController.Decoding.Intending;

namespace ProstheticController.Cli.Display;

/// <summary>
/// What the intent model saw at each decision, for its trainer, so that those figures are worked out only here. The file
/// has the figures of each motion in turn, as 32-bit floats.
/// </summary>
internal sealed class EvidenceFile(string path) : IDisposable
{
    private readonly FileStream _file = File.Create(path);

    public void Write(Evidence evidence)
    {
        for (int motion = 0; motion < evidence.Motions; motion++)
        {
            _file.Write(MemoryMarshal.AsBytes(evidence[motion]));
        }
    }

    public void Dispose() => _file.Dispose();
}
