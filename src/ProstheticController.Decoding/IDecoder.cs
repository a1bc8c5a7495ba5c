using ProstheticController.Decoding.Profiles;
using ProstheticController.Signals;

namespace ProstheticController.Decoding;

/// <summary>Reads a window on the control thread, and so must not allocate, lock or block.</summary>
public interface IDecoder : IDisposable
{
    /// <summary>How long the latest window spent inside ONNX Runtime; null if the decoder does not use it.</summary>
    TimeSpan? InferenceTime => null;

    /// <param name="scores">Receives each class's log likelihood, up to a constant, or a regression network's estimates.</param>
    void Decode(Window window, Span<float> scores);

    /// <summary>Forgets earlier windows, if it remembers any.</summary>
    void Reset() { }

    /// <summary>Takes the order and sizes of the channels from an adapted copy of its profile.</summary>
    internal void Follow(Profile adapted) { }
}
