namespace ProstheticController.Decoding.Importing;

/// <summary>How a window goes into an imported model, and how its answer comes out.</summary>
/// <param name="InputShape">If it has room for a batch, the window comes first and the rest is silent.</param>
/// <param name="IsTimeFirst">It takes [samples, channels], as Keras does.</param>
/// <param name="GivesProbabilities">Otherwise it gives logits, or a regressor's estimates.</param>
internal sealed record ModelBinding(
    long[] InputShape,
    bool IsTimeFirst,
    string OutputName,
    long[] OutputShape,
    bool GivesProbabilities = false
)
{
    public const int MostBatch = 1024;
    private const int MostDimensions = 4;

    /// <summary>Whether both shapes hold the same, bounded number of windows.</summary>
    /// <param name="inputs">The values in one window.</param>
    /// <param name="outputs">The values in the answer to one.</param>
    public bool Suits(int inputs, int outputs) =>
        InputShape.Length <= MostDimensions
        && OutputShape.Length <= MostDimensions
        && InputShape.Concat(OutputShape).All(size => size > 0)
        && SizeOf(InputShape) / inputs is >= 1 and <= MostBatch and double batch
        && double.IsInteger(batch)
        && SizeOf(OutputShape) == batch * outputs
        && (batch == 1 || OutputShape[0] == batch);

    /// <summary>A double, so that a damaged shape cannot overflow it.</summary>
    private static double SizeOf(long[] shape) => shape.Aggregate(1.0, (size, dimension) => size * dimension);
}
