namespace ProstheticController.Recordings.Mat;

/// <summary>What a MAT file of some known layout holds.</summary>
/// <param name="Frames">How many samples a column has.</param>
/// <param name="Value">A column's value at one of its samples. It is asked for in order of time.</param>
/// <param name="CueAt">Null where the cues are in the columns, if anywhere.</param>
internal sealed record MatContent(
    string Format,
    Func<int, long> Frames,
    Column[] Columns,
    Func<int, long, double> Value,
    Func<long, Cue?>? CueAt
)
{
    /// <summary>What a label that is a number is called.</summary>
    public Func<double, string> Spell { get; init; } = number => $"{number}";
}

/// <summary>Reads along an array, a block at a time.</summary>
internal sealed class MatCursor(MatNumbers numbers)
{
    private const int BlockValues = 2048;

    private double[] _block = [];
    private long _first = -BlockValues;

    public double this[long index]
    {
        get
        {
            if (index < _first || index >= _first + BlockValues)
            {
                _block = _block.Length > 0 ? _block : new double[Math.Min(BlockValues, numbers.Count)];
                numbers.Read(_first = index, _block.AsSpan(0, (int)Math.Min(BlockValues, numbers.Count - index)));
            }

            return _block[index - _first];
        }
    }
}
