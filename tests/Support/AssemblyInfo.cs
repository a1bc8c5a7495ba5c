// Several tests run the real threads at their real pace, which a busy neighbour would turn into holding.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
