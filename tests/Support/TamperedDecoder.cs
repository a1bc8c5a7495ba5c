using ProstheticController.Decoding;
using ProstheticController.Signals;

namespace ProstheticController.Tests.Support;

/// <summary>A real decoder, after which a test can throw, stall or spoil the scores.</summary>
internal sealed class TamperedDecoder(IDecoder real) : IDecoder
{
    public Action<Span<float>>? Tamper { get; set; }

    public int Calls { get; private set; }

    public void Decode(Window window, Span<float> scores)
    {
        Calls++;
        real.Decode(window, scores);
        Tamper?.Invoke(scores);
    }

    public void Dispose() => real.Dispose();
}
