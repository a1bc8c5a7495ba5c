namespace ProstheticController.Control.Loop;

/// <summary>Frames as the step took them: each has the EMG, and then x, y and z of any accelerometers.</summary>
/// <param name="First">The number of the first frame since the loop began. A jump tells a watcher that it missed some.</param>
public readonly record struct SampleBlock(long First, int Width, ReadOnlyMemory<float> Values)
{
    public int Count => Values.IsEmpty ? 0 : Values.Length / Width;

    public ReadOnlySpan<float> this[int frame] => Values.Span.Slice(frame * Width, Width);

    /// <summary>A copy with only the first values of each frame.</summary>
    public SampleBlock Narrowed(int width)
    {
        float[] values = new float[Count * width];
        for (int frame = 0; frame < Count; frame++)
        {
            this[frame][..width].CopyTo(values.AsSpan(frame * width));
        }

        return new(First, width, values);
    }
}
