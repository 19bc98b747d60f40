//! Marks, which tell the sanitizer what the source knows and the code does not. They do nothing on an engine.

use std::ops::RangeInclusive;

macro_rules! mark_routines {
    ($($before:tt)*) => {
        $crate::pcode::instruction::pass_on! { $($before)*
            0xff00 marks::variable: MarkLoopEnd "mark.loop.end" "marca.fin-bucle" [] (Address ->) {borrows(Arguments(&[0]))}
                "Marks a control variable whose loop has ended, and which so has no value."
                "Marca una variable de control cuyo bucle ha terminado, y que por tanto no tiene valor.";
            0xff01 marks::variant: MarkVariant "mark.variant" "marca.variante" [Data] (Address Int ->) {borrows(Arguments(&[0]))}
                "Marks the use of a record's variant of this number. The data describe the variant part."
                "Marca el uso de la variante de este número de un registro. Los datos describen la parte variante.";
            0xff02 marks::tag_of_new: MarkNewVariant "mark.new" "marca.reserva" [Data] (Int Int ->) {}
                "Marks a pointer as made by `new` for the variant of this number."
                "Marca un puntero como creado por `new` para la variante de este número.";
            0xff03 marks::tag_of_dispose: MarkDisposeVariant "mark.dispose" "marca.libera" [Data] (Int ->) {}
                "Marks the next `dispose` as given the variant of this number."
                "Marca que el próximo `dispose` recibe la variante de este número.";
            0xff04 marks::variable: MarkWhole "mark.whole" "marca.entero" [] (Address ->) {borrows(Arguments(&[0]))}
                "Marks the use of a heap record as a whole."
                "Marca el uso de un registro dinámico como un todo.";
            0xff05 marks::variable: MarkWith "mark.with" "marca.with" [] (Address ->) {borrows(Arguments(&[0]))}
                "Marks the start of a `with` statement on a record."
                "Marca el comienzo de una sentencia `with` sobre un registro.";
            0xff06 marks::place: MarkWithEnd "mark.with.end" "marca.fin-with" [] (->) {}
                "Marks the end of a `with` statement."
                "Marca el final de una sentencia `with`.";
            0xff07 marks::cells: MarkUnassigned "mark.unassigned" "marca.sin-asignar" [Cells] (Address ->)
                {borrows(Arguments(&[0]))}
                "Marks cells as having no value, though they were zeroed."
                "Marca unas celdas como sin valor, aunque se hayan puesto a cero.";
        }
    };
}

pub(crate) use mark_routines;

/// What the data of a mark say about a variant part. They are little-endian integers of 64 bits, in this order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VariantPart {
    /// It tells apart two parts that are otherwise alike.
    pub number: u32,
    /// Whether its first cell is its tag.
    pub has_tag: bool,
    /// Counted from the start of the record.
    pub first_cell: u32,
    pub cells: u32,
    /// Values of the tag, each range with the number of the variant that it selects.
    pub labels: Vec<(RangeInclusive<i64>, i64)>,
}

impl VariantPart {
    pub fn encode(&self) -> Vec<u8> {
        let head = [self.number, self.has_tag.into(), self.first_cell, self.cells].map(i64::from);
        let labels =
            self.labels.iter().flat_map(|(values, variant)| [*values.start(), *values.end(), *variant]);
        head.into_iter().chain(labels).flat_map(i64::to_le_bytes).collect()
    }

    pub fn decode(data: &[u8]) -> Option<Self> {
        let words: Vec<i64> = data.as_chunks().0.iter().copied().map(i64::from_le_bytes).collect();
        let (head, labels) = words.split_first_chunk()?;
        let [number, has_tag, first_cell, cells] = head.map(|word| u32::try_from(word).ok());
        let labels = labels.as_chunks().0.iter().map(|&[low, high, variant]| (low..=high, variant)).collect();
        Some(Self { number: number?, has_tag: has_tag? != 0, first_cell: first_cell?, cells: cells?, labels })
    }

    pub fn variant_for(&self, tag: i64) -> Option<i64> {
        self.labels.iter().find(|(values, _)| values.contains(&tag)).map(|&(_, variant)| variant)
    }
}
