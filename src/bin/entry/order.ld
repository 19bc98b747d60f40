/* Puts together the code that every run goes through, so that a start maps fewer pages of the executable. */
SECTIONS {
    /* The first pattern that matches wins, so these keep out of the last section what many runs never use. */
    .text.seldom : {
        *libpila-*(.text.*4pila6interp5meter* .text.*4pila3cli4diff* .text.*4pila3cli4show* .text.*4pila3cli8debugger*)
    }
    .text.pascal : {
        *libpila-*(
            .text.*4pila6syntax6pascal* .text.*4pila7compile6pascal* .text.*4pila7runtime7strings* .text.*4pila7runtime5files*
        )
    }
    .text.start : {
        *crt1.o(.text) *crtbegin*.o(.text) *(.text.main)
        *libpila-*(
            .text.*4pila3cli* .text.*4pila5bytes* .text.*4pila6source* .text.*4pila6syntax* .text.*4pila7compile*
            .text.*4pila7program* .text.*4pila5pcode6encode* .text.*4pila5pcode4file* .text.*4pila5pcode6verify*
            .text.*4pila7runtime* .text.*4pila6interp* .text.*4pila7machine*
        )
        *libmemmap2-*(.text.*) *libitoa-*(.text.*) *libcrc32fast-*(.text.*)
    }
} INSERT BEFORE .text;
