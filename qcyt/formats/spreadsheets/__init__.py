"""CSV and XLSX files, whatever they hold."""
