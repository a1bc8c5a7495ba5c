<!-- For the native build: PureHDF finds these by reflection, when it reads the bytes of a MAT v7.3 file. -->
<Directives>
    <Application>
        <Assembly Name="System.Private.CoreLib">
            <Type Name="System.Runtime.CompilerServices.RuntimeHelpers">
                <Method Name="IsReferenceOrContainsReferences">
                    <GenericArgument Name="System.Byte, System.Private.CoreLib" />
                </Method>
            </Type>
        </Assembly>
        <Assembly Name="PureHDF">
            <Type Name="PureHDF.VOL.Native.DatatypeMessage">
                <Method Name="GetDecodeInfoForUnmanagedMemory">
                    <GenericArgument Name="System.Byte, System.Private.CoreLib" />
                </Method>
            </Type>
        </Assembly>
    </Application>
</Directives>
