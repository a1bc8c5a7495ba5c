namespace ProstheticController.Signals;

/// <summary>Describes a window for the closed-form decoders. It allocates nothing.</summary>
internal interface IFeatures
{
    void Compute(Window window, Span<float> features);
}
